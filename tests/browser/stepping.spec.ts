import { ALIGNMENT } from "./support/cards";
import { expect, test } from "./support/fixtures";

test("one click from the start page runs the walkthrough", async ({ lab, page }) => {
  await page.goto(lab.site);
  await page.getByRole("link", { name: "Watch a link come into service" }).click();
  await expect(page.getByRole("heading", { level: 1 })).toContainText("1.5");
  await expect(lab.status).toHaveText("Running");
  await lab.choose("Speed", "Instant");
  await expect(lab.status).toHaveText("Pass");
});

test("Step, Back and Restart move the script, the ladder and the point together", async ({ lab }) => {
  await lab.openWith(ALIGNMENT);
  const states = lab.panel("Point A").locator("[aria-current]");
  for (const line of [5, 6, 7, 8]) {
    await lab.press("Step");
    await expect(lab.status).toHaveText(`Paused at line ${line}`);
  }
  await expect(lab.selectedRow).toHaveAccessibleName(/^A to B: SIO\b/);
  await expect(states.filter({ hasText: /^not.aligned$/ })).toHaveCount(1);
  await expect(lab.panel("Point A").getByRole("progressbar", { name: "T2" })).toBeVisible();

  await lab.press("Back");
  await lab.press("Back");
  await expect(lab.status).toHaveText("Paused at line 6");
  await expect(lab.row(/^To come: A to B: SIO\b/)).toBeVisible();
  await expect(states.filter({ hasText: /^out.of.service$/ })).toHaveCount(1);
  await expect(lab.panel("Point A").getByRole("progressbar")).toHaveCount(0);

  await lab.press("Restart");
  await expect(lab.status).toHaveText("Ready");
});

test("Run ends in a verdict, with each time beside its range", async ({ lab }) => {
  await lab.openWith(ALIGNMENT);
  await lab.runTo("Pass");
  await expect(lab.panel("Verdict").getByRole("row", { name: "T4" })).toHaveText(/8\.\d+ s.*7\.5.*9\.5/);
  await expect(lab.card("q781/1.5")).toHaveAccessibleName(/^Pass/);
});

test("a run in real time can be paused in the middle of a wait", async ({ lab, page }) => {
  await lab.openWith(`${ALIGNMENT.split("A: start")[0] ?? ""}wait 20min\n`);
  await lab.choose("Speed", "Real time");
  await lab.runTo("Running");
  await expect(page.getByTitle("Virtual time")).toHaveText(/^[1-9]/);
  await lab.press("Pause");
  await expect(lab.status).toHaveText("Paused at line 6");
});

for (const speed of ["Fast", "Real time", "Instant"]) {
  test(`a breakpoint stops a run at the speed "${speed}"`, async ({ lab }) => {
    await lab.openWith(ALIGNMENT);
    await lab.line("B -> A SIN").click();
    await lab.script.press("F9");
    await lab.choose("Speed", speed);
    await lab.runTo("Paused at line 10");
    await lab.choose("Speed", "Instant");
    await lab.runTo("Pass");
  });
}

test("the keyboard alone moves through a run and its ladder", async ({ lab, page }) => {
  await lab.openWith(ALIGNMENT);
  await page.keyboard.press("F10");
  await expect(lab.status).toHaveText("Paused at line 5");
  await page.keyboard.press("Tab");
  await expect(page.getByText("Export", { exact: true })).toBeFocused();
  await page.keyboard.press("Tab");
  await expect(page.getByRole("button", { name: "Maximise Ladder" })).toBeFocused();
  await page.keyboard.press("Tab");
  await expect(lab.ladder).toBeFocused();
  for (const [key, status] of [
    ["ArrowRight", "Paused at line 6"],
    ["ArrowLeft", "Paused at line 5"],
    ["Space", "Pass"],
    ["Shift+ArrowLeft", "Ready"],
    ["Shift+ArrowRight", "Pass"],
  ] as const) {
    await page.keyboard.press(key);
    await expect(lab.status).toHaveText(status);
  }
  await page.keyboard.press("Home");
  await expect(lab.selectedRow).toHaveAccessibleName(/Given out.of.service \(show/);
  await page.keyboard.press("Enter");
  await expect(lab.selectedRow).toHaveAccessibleName(/Given out.of.service \(hide/);
});

test("the chooser jumps to a variant", async ({ lab }) => {
  const variant = (name: string, unit: string) => `variant "${name}" {\nB -> A ${unit}\nwait 1s\n}\n`;
  await lab.openWith(
    `card test/v "V"\nlevel 2\ngiven out-of-service\n${variant("first", "SIO")}${variant("second", "SIE")}`,
  );
  await lab.choose("Variant", "second");
  await expect(lab.page.getByText("Variant 2 of 2")).toBeVisible();
  await lab.press("Step");
  await expect(lab.selectedRow).toHaveAccessibleName(/^B to A: SIE/);
});

test("the line rate shown is that of the present variant", async ({ lab }) => {
  await lab.openWith(
    `card test/r "R"\nlevel 2\nvariant "fast" {\nwait 1s\n}\nvariant "slow" {\nrate 4.8kbit/s\nwait 1s\n}\n`,
  );
  await lab.choose("Variant", "slow");
  await expect(lab.panel("Ladder")).toContainText("· 4.8 kbit/s");
  await lab.choose("Variant", "fast");
  await expect(lab.panel("Ladder")).toContainText("· 64 kbit/s");
});
