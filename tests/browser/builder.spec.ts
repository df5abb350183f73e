import type { Locator, Page } from "@playwright/test";

import { expect, test } from "./support/fixtures";

const IN_SERVICE = 'card t "Built"\nlevel 2\ngiven in-service\n';

async function tabTo(page: Page, target: Locator, key = "Tab"): Promise<void> {
  await expect(target).toBeVisible();
  for (let presses = 0; presses < 80; presses++) {
    if (await target.evaluate((element) => element === document.activeElement)) return;
    await page.keyboard.press(key);
  }
  throw new Error(`${key} never reaches ${target.toString()}`);
}

test("the builder shows a step's octets, writes its line and runs it", async ({ lab }) => {
  await lab.newCard(IN_SERVICE);
  await lab.press("Add a step");
  const builder = lab.panel("Builder");
  await lab.choose("From", "B");
  await lab.choose("Message", "MSU");
  await builder.getByLabel("fsn").fill("200");
  await expect(builder).toContainText("a number from 0 to 127");
  await builder.getByLabel("fsn").fill("0");
  await builder.getByLabel("len").fill("4");
  await expect(builder.getByLabel("Octets")).toHaveText(/^FF 80 05( ..){7}$/);
  await lab.press("Add and run");
  await expect(lab.line("B -> A MSU fsn=0 len=4")).toBeVisible();
  await expect(lab.status).toHaveText("Pass, but nothing was tested");

  await lab.choose("From", "A");
  await lab.choose("Message", "FISU");
  await builder.getByLabel("bsn").fill("0");
  await builder.getByLabel("bsn").press("Enter");
  await expect(lab.selectedRow).toHaveAccessibleName(/FISU/);
  await lab.script.press("ControlOrMeta+z");
  await expect(lab.script).not.toContainText("FISU");
});

test("the builder takes its menus from the card's level", async ({ lab, page }) => {
  await page.goto(`${lab.site}#/mine`);
  await lab.press("Start a card");
  await lab.choose("Level", "MTP level 3");
  await lab.press("Create");
  await lab.press("Add a step");
  await lab.choose("From", "B");
  await lab.choose("Message", "SLTM");
  await expect(lab.panel("Builder").getByLabel("Octets")).toHaveText(/^(.. ){3}.1 (.. ){4}11 /);
  await lab.press("Add and run");
  await expect(lab.line("B -> A SLTM")).toBeVisible();
  await expect(lab.status).toHaveText("Pass, but nothing was tested");
});

test("a card is made, built, renamed and shared by keyboard alone", async ({ lab, page }) => {
  const { keyboard } = page;
  const named = (role: "button" | "combobox" | "textbox", name: string) => page.getByRole(role, { name, exact: true });
  await page.goto(lab.site);
  await tabTo(page, named("button", "New card"));
  await keyboard.press("Enter");
  await expect(named("textbox", "Title")).toBeFocused();
  await keyboard.press("Enter");
  await tabTo(page, named("button", "Add a step"));
  await keyboard.press("Enter");

  await expect(named("combobox", "Step")).toBeFocused();
  await keyboard.press("ArrowDown");
  await tabTo(page, named("combobox", "Command"));
  await keyboard.press("ArrowDown");
  await tabTo(page, named("button", "Add and run"));
  await keyboard.press("Enter");
  await expect(lab.line("A: start")).toBeVisible();
  await expect(lab.status).toHaveText("Pass, but nothing was tested");
  await keyboard.press("Escape");
  await expect(named("button", "Add a step")).toBeFocused();

  await tabTo(page, named("button", "Rename"), "Shift+Tab");
  await keyboard.press("Enter");
  await keyboard.type("Started\n");
  await expect(lab.title).toHaveText("Started");
  await expect(named("button", "Rename")).toBeFocused();
  await tabTo(page, named("button", "Share"));
  await keyboard.press("Enter");
  await tabTo(page, named("textbox", "Link"));
  await expect(named("textbox", "Link")).toHaveValue(/#\/shared\/1\./);
  await keyboard.press("Escape");
  await expect(named("button", "Share")).toBeFocused();
});
