import { expect, test } from "./support/fixtures";

const CHANGEOVER = `card test/net "Changeover"
level 3
config A
given in-service down=1-3+1-4
start-traffic
wait 1s
A: deactivate 1-1
A -> B 1-2 COO slc=1-1
B -> A 1-2 COA slc=1-1
wait 2s
break 2-1
A reports MTP-PAUSE C
`;

test("the map, the bands and the tables follow a changeover", async ({ lab, page }) => {
  await lab.openWith(CHANGEOVER);
  const map = lab.panel("Network");
  await expect(map.getByLabel("Link 1-1, A to B: available", { exact: true })).toBeVisible();
  await lab.runTo("Pass");
  await expect(map.getByLabel(/^Link 1-1, A to B: inactive at A/)).toContainText("1-1 ○");
  await expect(map.getByLabel(/^Link 1-2, .*available, with traffic/)).toBeVisible();
  await expect(map.getByLabel(/^Link 2-1, .*broken/)).toContainText("2-1 ✕");
  await expect(map.getByLabel("Point A, code 1, cannot reach C")).toContainText("⊘ C");
  await expect(lab.row(/^Traffic on 1-1, 1-2: \d+ A→B · \d+ B→A/).first()).toBeAttached();
  await expect(lab.row(/^A reports MTP-PAUSE/)).toBeAttached();
  await expect(lab.panel("Point A").getByRole("row", { name: "C B normal prohibited" })).toBeVisible();

  await map.getByLabel(/^Transfer point B/).click();
  await expect(lab.panel("Point B").getByRole("row", { name: "C C normal unavailable" })).toBeVisible();
  await lab.row(/^A to B: 1-2 COO/).click();
  await expect(lab.panel("Decode")).toContainText("COO from A");

  await expect(lab.row(/SIOS/)).toHaveCount(0);
  await page.getByLabel("Lower layers").check();
  await expect(lab.row(/FISU|SIOS/).first()).toBeAttached();

  await lab.press("3-8-3");
  await page.reload();
  await expect(map.getByLabel(/^Point A, code 0-0-1/)).toBeVisible();
});

test("six points fit the ladder, and a variant brings its own points and roles", async ({ lab, page }) => {
  await page.setViewportSize({ width: 1440, height: 900 });
  await lab.openWith(`card test/six "Six"\nlevel 3
variant "small" {\nconfig C\nC: inhibit 2-1\n}
variant "large" {\nconfig D\nrole F stack\nF: inhibit 3-1\n}\n`);
  await expect(lab.panel("Network").getByLabel(/, code /)).toHaveCount(3);
  await lab.runTo("Pass, but nothing was tested");
  await expect(lab.panel("Network").getByLabel(/, code /)).toHaveCount(6);
  await expect(page.getByRole("combobox", { name: "Role of F" })).toHaveValue("stack");
  await expect(lab.row("C: inhibit 2-1")).toBeAttached();
  await expect(lab.row("F: inhibit 3-1")).toBeAttached();
  expect(await lab.ladder.evaluate((ladder) => ladder.scrollWidth - ladder.clientWidth)).toBe(0);
});
