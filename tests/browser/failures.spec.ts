import { expectNothingSerious } from "./support/axe";
import { expect, test } from "./support/fixtures";
import type { Lab } from "./support/lab";

const COMPARE = "Compare with a good run";

async function finish(lab: Lab, verdict: string): Promise<void> {
  await expect(lab.status).toHaveText("Ready");
  await lab.page.keyboard.press("Control+Enter");
  await expect(lab.status).toHaveText(verdict);
}

for (const [width, height] of [
  [1366, 768],
  [390, 844],
] as const) {
  test(`a failed run is laid beside the good one, by keyboard at ${width}x${height}`, async ({ lab, page }) => {
    await lab.open("q781/8.2");
    await lab.choose("Defect", "never-retransmits");
    await lab.runTo("Fail");
    await page.setViewportSize({ width, height });
    const button = lab.panel("Verdict").getByRole("button", { name: COMPARE });
    await button.press("Enter");
    const dialog = page.getByRole("dialog");
    await expect(dialog).toContainText("The defect never-retransmits");
    await expect(dialog.getByText("First difference")).toBeInViewport({ ratio: 1 });
    await expect(dialog.getByText(/In the good run at .* A sends MSU/)).toBeInViewport({ ratio: 1 });
    await expect(dialog.getByRole("group", { name: "In the good run" })).toContainText("Q.703");
    const ladders = dialog.getByRole("group", { name: "Both ladders" });
    await expect(ladders).toBeFocused();
    expect(await ladders.evaluate((it) => it.scrollWidth - it.clientWidth)).toBe(0);
    await expectNothingSerious(page);
    await page.keyboard.press("Escape");
    await expect(button).toBeFocused();
  });
}

test("an edit that fails a check gives its cause, and is compared with the last text that passed", async ({
  lab,
  page,
}) => {
  const card = (state: string) => `card mine/1 "Stop"\nlevel 2\ngiven in-service\nA: stop\ncheck A state=${state}\n`;
  await lab.openWith(card("out-of-service"));
  await expect(lab.title).toContainText("Stop");
  await finish(lab, "Pass");
  await lab.write(card("proving"));
  await finish(lab, "Fail");
  await expect(lab.panel("Verdict").getByRole("group", { name: "Cause" })).toContainText(/Link state.*At 0.*Q\.703/);
  await lab.press(COMPARE);
  await expect(page.getByRole("dialog")).toContainText("The good run is the last one that passed.");
  await expect(page.getByRole("dialog")).toContainText("Line 5 is new: check A state=proving");
});

test("a hidden defect is not compared until the answer is shown", async ({ lab, page }) => {
  await lab.open("q781/8.2");
  await lab.choose("Defect", "never-retransmits");
  await lab.press("Share");
  await lab.choose("Share it as", "an exercise: find the fault");
  await lab.press("Add to set");
  await page.goto(`${lab.site}#/mine`);
  const link = page.getByRole("textbox", { name: "Link" });
  await expect(link).toHaveValue(/#\/shared\//);
  await page.goto(await link.inputValue());
  await finish(lab, "Fail");
  await lab.press(COMPARE);
  await expect(page.getByRole("dialog")).toContainText("would give the fault away");
  await expect(page.locator("body")).not.toContainText("never-retransmits");
  await lab.press("Close");
  await lab.press("Show the answer");
  await lab.press(COMPARE);
  await expect(page.getByRole("dialog")).toContainText("First difference");
});

test("a suggestion is a button, and can be undone", async ({ lab, page }) => {
  await lab.openWith('card mine/1 "Slip"\nlevel 2\nA: strat # strat\n');
  await lab.press("Change to start");
  await expect(lab.line("A: start # strat")).toBeVisible();
  await expect(lab.status).toHaveText("Ready");
  await page.keyboard.press("ControlOrMeta+z");
  await expect(lab.line("A: strat # strat")).toBeVisible();
});

test("the Defect menu is in words and in groups, and arrows carry transaction IDs", async ({ lab, page }) => {
  await lab.open("tcap/8.10");
  const groups = page.getByRole("combobox", { name: "Defect" }).locator("optgroup");
  await expect(groups.first()).toHaveAttribute("label", "This card catches");
  await expect(groups.first().locator("option").first()).toHaveText(/^[A-Z]\w* \w+ /);
  await expect(groups.and(page.locator('[label="SCCP routing"]'))).toHaveCount(1);
  await lab.runTo("Pass");
  await expect(lab.row(/CONTINUE.*OTID 0b0b · DTID/).first()).toBeAttached();
});
