import type { Page } from "@playwright/test";

import { expectNothingSerious } from "./support/axe";
import { TRAFFIC } from "./support/cards";
import { expect, test } from "./support/fixtures";
import { Lab } from "./support/lab";

const point = (lab: Lab, row: number) => lab.page.getByLabel(`name of point row ${row}`, { exact: true });
const profileName = (lab: Lab) => lab.page.getByLabel("Name of the profile");
const aside = (lab: Lab) => lab.page.getByRole("list", { name: "Set aside" }).getByRole("listitem");
const stored = (page: Page, name: string) => page.evaluate((key) => localStorage.getItem(key), `ss7lab.${name}`);

async function editNetwork(lab: Lab): Promise<void> {
  await lab.page.goto(`${lab.site}#/sandbox`);
  await lab.press("Edit network");
}

async function nameProfile(lab: Lab, name: string): Promise<void> {
  await lab.page.goto(`${lab.site}#/hardware`);
  await expect(lab.panel("Equipment profile").getByText("Addresses", { exact: true })).toBeVisible();
  await profileName(lab).fill(name);
  await profileName(lab).blur();
  await expect.poll(() => stored(lab.page, "profile")).toContain(name);
}

/** A tab hears nothing of its own writes, so this is another tab's write of which the news has not come. */
async function changeUnheard(page: Page, name: string, from: string, to: string): Promise<void> {
  await expect.poll(() => stored(page, name)).toContain(from);
  await page.evaluate(
    ({ key, from, to }) => {
      localStorage.setItem(key, localStorage.getItem(key)?.replace(from, to) ?? "");
    },
    { key: `ss7lab.${name}`, from, to },
  );
}

test("two tabs edit one network, and each reloads into the one that it was running", async ({ lab, page, context }) => {
  const other = new Lab(await context.newPage(), lab.site);
  await editNetwork(lab);
  await editNetwork(other);
  await point(other, 1).fill("Y");
  await expect(point(lab, 1)).toHaveValue("Y");
  await point(lab, 2).fill("Z");
  await expect(point(other, 2)).toHaveValue("Z");
  await expect(point(other, 1)).toHaveValue("Y");

  await other.page.keyboard.press("Escape");
  await other.choose("Network", "Configuration D");
  await expect(other.panel("Network").getByLabel(/, code /)).toHaveCount(6);
  await page.reload();
  await expect(page.getByRole("combobox", { name: "Network" })).toHaveValue("Configuration A");
});

test("two tabs edit one profile", async ({ lab, context }) => {
  const other = new Lab(await context.newPage(), lab.site);
  await nameProfile(lab, "First");
  await nameProfile(other, "Second");
  await expect(profileName(lab)).toHaveValue("Second");
});

test("what two tabs write at once, or a button replaces, is set aside", async ({ lab, page }) => {
  await editNetwork(lab);
  await point(lab, 1).fill("Mine");
  await changeUnheard(page, "sandbox", "Mine", "Theirs");
  await point(lab, 1).fill("Later");
  await lab.press("Replace with configuration B");
  await nameProfile(lab, "Mine");
  await changeUnheard(page, "profile", "Mine", "Theirs");
  await nameProfile(lab, "Later");
  await lab.press("Clear");
  await lab.open("q781/1.5");
  await lab.press("Share");
  await lab.press("Add to set");
  await page.goto(`${lab.site}#/mine`);
  await changeUnheard(page, "set", '"title":""', '"title":"Theirs"');
  await page.getByLabel("Title of the set").fill("Later");
  await page.reload();
  await expect(aside(lab)).toHaveText([
    /set “Theirs/,
    /profile “Later/,
    /profile “Theirs/,
    /network \(Later/,
    /network \(Theirs/,
  ]);
  await expectNothingSerious(page);
  await aside(lab).first().getByRole("button", { name: "Discard" }).click();
  await expect(aside(lab)).toHaveCount(4);
});

test("a reset is undone after leaving the card and reloading", async ({ lab, page }) => {
  await lab.openWith(TRAFFIC);
  await lab.press("Reset card");
  await expect(lab.script).toContainText("card q781/1.5");
  await lab.open("q781/1.6");
  await expect(page.getByRole("button", { name: "Undo reset" })).toHaveCount(0);
  await page.reload();
  await lab.open("q781/1.5");
  await lab.press("Undo reset");
  await expect(lab.script).toContainText("card test/traffic");

  await lab.press("Reset card");
  await expect(lab.script).toContainText("card q781/1.5");
  await lab.write('card mine/1 "Newer"');
  await page.goto(`${lab.site}#/mine`);
  await aside(lab).getByRole("button", { name: "Restore" }).click();
  await expect(aside(lab)).toHaveText([/Newer/]);
  expect(await stored(page, "card.q781/1.5")).toContain("test/traffic");
});

test("a workspace carries the network and the profile, and importing replaces neither", async ({
  lab,
  page,
  visitor,
}) => {
  await editNetwork(lab);
  await point(lab, 1).fill("Sent");
  await nameProfile(lab, "Sent");
  await page.goto(`${lab.site}#/mine`);
  const file = await (await lab.download("Export workspace")).path();

  await nameProfile(visitor, "Kept");
  await visitor.openFiles(file);
  await expect(visitor.page.getByText("Its sandbox network is now yours.")).toBeVisible();
  await expect(aside(visitor)).toHaveText([/profile “Sent”/]);
  expect(await stored(visitor.page, "profile")).toContain("Kept");
  await visitor.press("Restore");
  await expect(aside(visitor)).toHaveText([/profile “Kept”/]);
  await visitor.openFiles(file);
  await expect(visitor.page.getByText(/Here already: 0\.$/)).toBeVisible();
  await editNetwork(visitor);
  await expect(point(visitor, 1)).toHaveValue("Sent");
});
