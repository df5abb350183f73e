import { readFile } from "node:fs/promises";

import { expectNothingSerious } from "./support/axe";
import { expect, test } from "./support/fixtures";
import type { Lab } from "./support/lab";

async function enter(lab: Lab): Promise<void> {
  await lab.page.goto(lab.site);
  await lab.page.getByRole("link", { name: "Sandbox", exact: true }).click();
  await expect(lab.status).toHaveText("Running");
}

const link = (lab: Lab, name: string) => lab.panel("Network").getByRole("button", { name: `Link ${name},` });

test("a link broken under traffic changes over, and the run becomes a card that passes", async ({ lab, page }) => {
  await enter(lab);
  await lab.press("Start traffic");
  await expect(link(lab, "1-1")).toHaveAccessibleName(/available, with traffic/);
  await link(lab, "1-1").locator(".name").click();
  await lab.press("Break");
  await expect(link(lab, "1-1")).toHaveAccessibleName(/broken, failed$/);
  await lab
    .row(/: 1-. COO/)
    .first()
    .click();
  await expect(lab.status).toHaveText("Paused");
  await expect(lab.panel("Decode")).toContainText("COO from");
  await expect(lab.panel("Why")).toContainText("Q.704");
  await expect(lab.panel("Point A").getByRole("row", { name: /^B \d+ \d+ 0 0$/ })).toBeAttached();
  await expectNothingSerious(page);

  await lab.press("Save as card");
  await page.getByRole("textbox", { name: "Title" }).fill("My <b>changeover</b>");
  await expectNothingSerious(page);
  const text = await readFile(await (await lab.download("Download card")).path(), "utf8");
  expect(text).toMatch(/break 1-1\n[^]*COO slc=1-1[^]*check A 1-1 state=failed[^]*check traffic=intact/);
  await lab.press("Save to My cards");
  await expect(page.getByRole("heading", { level: 1 })).toHaveText("My <b>changeover</b>");
  await expect(lab.status).toHaveText("Ready");
  await lab.runTo("Pass");

  await page.goBack();
  await expect(link(lab, "1-1")).toHaveAccessibleName(/broken/);
});

test("stepping shows a procedure message by message, and going back undoes it", async ({ lab, page }) => {
  await enter(lab);
  await lab.press("Pause");
  await link(lab, "1-2").press("Enter");
  await lab.press("Inhibit at A");
  await lab.press("Step");
  await expect(lab.row(/^A to B: 1-. LIN/)).toBeVisible();
  await expect(lab.row(/LIA/)).toHaveCount(0);
  await lab.runTo("Running");
  await expect(link(lab, "1-2")).toHaveAccessibleName(/: inhibited$/);

  await lab.panel("Actions").getByTitle("Go to this moment").click();
  await expect(lab.row(/LIN/)).toHaveCount(0);
  await page.keyboard.press("ArrowLeft");
  await expect(lab.panel("Actions")).toContainText("A: inhibit 1-2to come");
  await expect(link(lab, "1-2")).toHaveAccessibleName(/: available$/);
  await lab.press("Forget them");
  await expect(lab.panel("Actions").getByRole("listitem")).toHaveCount(0);
});

test("any command of the level can be given, and a bad one says what is wrong", async ({ lab, page }) => {
  await enter(lab);
  await lab.choose("Command", "MTP-TRANSFER");
  await page.getByLabel("dpc").fill("Q");
  await lab.press("Do it");
  await expect(page.getByRole("alert")).toContainText("Q is not a value that dpc can have");
  await page.getByLabel("dpc").fill("C");
  await page.getByLabel("data").fill("ca fe");
  await lab.press("Do it");
  await lab.runTo("Running");
  await expect(lab.row(/^C reports MTP-TRANSFER.*ca fe/)).toBeAttached();
});

test("an impossible network is refused at its place, and no entry is lost", async ({ lab, page }) => {
  const field = (name: string) => page.getByLabel(name, { exact: true });
  await enter(lab);
  await lab.press("Edit network");
  await lab.press("Add a point");
  await field("name of point row 4").fill("Z");
  await field("pc of point row 4").fill("0-0-2");
  await lab.press("Add a linkset");
  await field("number of linkset row 3").fill("3");
  await field("from of linkset row 3").fill("B");
  await field("to of linkset row 3").fill("Z");
  await lab.press("Start this network");
  await expect(page.getByRole("alert")).toContainText(/Row 4 of the points.*point code 2 is B's already/);
  await expect(field("pc of point row 4")).toBeFocused();
  await expectNothingSerious(page);

  await page.reload();
  await lab.press("Edit network");
  await expect(field("to of linkset row 3")).toHaveValue("Z");
  await field("pc of point row 4").fill("2-100-3");
  await lab.press("Fill in routes");
  await expect(field("at of route row 3")).toBeVisible();
  await lab.press("Start this network");
  await expect(lab.panel("Network").getByLabel("Point Z, code 4899")).toBeVisible();
  await expect(lab.panel("Point A").getByRole("row", { name: "Z B normal in use" })).toBeVisible();

  await lab.choose("Network", "Configuration D");
  await expect(lab.panel("Network").getByLabel(/, code /)).toHaveCount(6);
  await lab.choose("Network", "My network");
  await expect(lab.panel("Network").getByLabel(/, code /)).toHaveCount(4);
});

test("starting a network keeps what another tab has made of My network", async ({ lab, page, context }) => {
  await enter(lab);
  const other = await context.newPage();
  await other.goto(page.url());
  await other.getByRole("button", { name: "Edit network" }).click();
  await other.getByLabel("name of point row 3", { exact: true }).fill("Z");
  await other.getByLabel("pc of point row 3", { exact: true }).focus();
  await expect.poll(() => page.evaluate(`localStorage["ss7lab.sandbox"]`)).toContain('"Z"');
  await lab.choose("Network", "Configuration D");
  await expect(lab.panel("Network").getByLabel(/, code /)).toHaveCount(6);
  expect(await page.evaluate(`localStorage["ss7lab.sandbox"]`)).toContain('"Z"');
});

test("a damaged stored network is left as it is", async ({ lab, page }) => {
  await page.addInitScript(`localStorage["ss7lab.sandbox"] ??= '{"version": 1, "value": {"own": "cut'`);
  await enter(lab);
  expect(await page.evaluate(`localStorage["ss7lab.sandbox"]`)).toContain('"cut');
});

test("a sandbox whose worker dies says how to go on", async ({ lab, page }) => {
  await enter(lab);
  page.removeAllListeners("pageerror");
  for (const worker of page.workers()) {
    await worker.evaluate(`self.addEventListener("message", ({ data }) => data.Sandbox && reportError("on purpose"))`);
  }
  await expect(page.getByText("Press Start afresh")).toBeVisible();
  await lab.press("Start afresh");
  await expect(lab.status).toHaveText("Running");
});

test("the ladder says when it drops old events", async ({ lab, page }) => {
  await enter(lab);
  await lab.press("Start traffic");
  await page.getByLabel("Lower layers").click();
  await lab.choose("Speed", "10 times");
  await expect(lab.panel("Ladder")).toContainText(/Events before .* have been dropped/);
  await lab.press("Pause");
  await page.getByLabel("Lower layers").click();
  await expect(lab.panel("Ladder")).not.toContainText("dropped");
});

test("the ladder draws the timers of the chosen point alone", async ({ lab }) => {
  await enter(lab);
  await lab.press("Pause");
  await link(lab, "2-1").press("Enter");
  await lab.press("Break");
  await lab.runTo("Running");
  await expect(lab.row(/^A reports MTP-PAUSE/)).toBeAttached();
  await lab.press("Pause");
  await expect(lab.ladder.locator(".bar")).toContainText(["T10"]);
  await lab
    .panel("Network")
    .getByLabel(/^Transfer point B/)
    .click();
  await expect(lab.ladder.locator(".bar")).toContainText(["T8"]);
  await expect(lab.ladder.locator(".bar", { hasText: "T10" })).toHaveCount(0);
});

test("a network that mixes kinds of link shows them, changes over by XCO, and saves as a card", async ({
  lab,
  page,
}) => {
  await enter(lab);
  await lab.press("Edit network");
  await lab.choose("carrier of linkset row 1", "m2pa");
  await lab.choose("carrier of linkset row 2", "m3ua");
  await lab.press("Start this network");
  await expect(link(lab, "1-1")).toHaveAccessibleName(/A to B, M2PA: available/);
  await expect(lab.panel("Network").locator(".carrier")).toHaveText(["M2PA", "M3UA"]);
  await expect(lab.panel("Point A").getByRole("row", { name: "1-1 B available M2PA in service" })).toBeAttached();

  await lab.press("Start traffic");
  await expect(link(lab, "2-1")).toHaveAccessibleName(/M3UA: available, with traffic/);
  await link(lab, "2-1").press("Enter");
  await expect(page.getByRole("button", { name: "Break", exact: true })).toBeVisible();
  await expect(page.getByRole("button", { name: /^Inhibit/ })).toHaveCount(0);
  await link(lab, "1-1").press("Enter");
  await lab.press("Break");
  await lab
    .row(/: 1-. XCO/)
    .first()
    .click();
  await expect(lab.row(/1-1 association lost/)).toBeAttached();
  await expect(lab.panel("Decode")).toContainText(/XCO from .*, stream 1/);
  await expect(lab.panel("Decode").getByRole("button", { name: "Line bits" })).toHaveCount(0);
  await expect(lab.panel("Why")).toContainText("RFC 4165");
  await expectNothingSerious(page);

  await lab.press("Save as card");
  const text = await readFile(await (await lab.download("Download card")).path(), "utf8");
  expect(text).toMatch(/carrier=m2pa\n.*carrier=m3ua\n[^]*XCO slc=1-1[^]*check traffic=intact/);
  await lab.press("Save to My cards");
  await expect(lab.status).toHaveText("Ready");
  await lab.runTo("Pass");
});
