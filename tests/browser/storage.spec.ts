import { readFileSync } from "node:fs";

import { TRAFFIC } from "./support/cards";
import { expect, test } from "./support/fixtures";

const KEY = "ss7lab.card.q781/1.5";

test("an edited card survives a reload, and can be reset and got back", async ({ lab, page }) => {
  await lab.openWith(TRAFFIC);
  await lab.runTo("Pass");
  await page.reload();
  await expect(page.getByRole("heading", { level: 1 })).toHaveText("1.5 Traffic");
  await expect(lab.card("q781/1.5")).toHaveAccessibleName(/^Pass.*edited/);

  await lab.press("Reset card");
  await expect(lab.script).toContainText("card q781/1.5");
  await lab.script.press("ControlOrMeta+z");
  await expect(lab.script).toContainText("card test/traffic");

  await lab.press("Reset card");
  await page.reload();
  await expect(lab.script).toContainText("card q781/1.5");
  await expect(lab.card("q781/1.5")).not.toContainText("edited");
});

test("a text with an error in it survives a reload", async ({ lab, page }) => {
  await lab.openWith(`${TRAFFIC}half a thought`);
  await page.reload();
  await expect(lab.status).toHaveText("Script error");
  await expect(lab.script).toContainText("half a thought");
});

test("an entry of format 1 is read", async ({ lab, page }) => {
  const entry = JSON.stringify({ version: 1, value: TRAFFIC });
  await page.addInitScript(`localStorage.setItem("${KEY}", ${JSON.stringify(entry)})`);
  await lab.open("q781/1.5");
  await expect(lab.script).toContainText("card test/traffic");
});

test("an entry of a later format is reported and left whole", async ({ lab, page }) => {
  const entry = JSON.stringify({ version: 2, value: { parts: [] } });
  await page.addInitScript(`localStorage.setItem("${KEY}", ${JSON.stringify(entry)})`);
  await lab.openWith(TRAFFIC);
  await expect(page.getByRole("alert").filter({ hasText: "not saved" })).toContainText("newer release");
  expect(await page.evaluate((key) => localStorage.getItem(key), KEY)).toBe(entry);
});

const BROKEN_STORAGE = {
  full: `Storage.prototype.setItem = () => { throw new DOMException("", "QuotaExceededError"); }`,
  disabled: `Object.defineProperty(window, "localStorage", {
    get() { throw new DOMException("", "SecurityError"); },
  })`,
};

for (const [state, script] of Object.entries(BROKEN_STORAGE)) {
  test(`storage that is ${state} is reported, and no work is lost`, async ({ lab, page }) => {
    await page.addInitScript(script);
    await lab.openWith(TRAFFIC);
    await expect(page.getByRole("alert")).toContainText(`storage is ${state}`);

    await lab.card("q781/1.1").click();
    await expect(lab.script).toContainText("card q781/1.1");
    await lab.card("q781/1.5").click();
    await expect(lab.script).toContainText("card test/traffic");
    const download = await lab.download("Download the card");
    expect(readFileSync(await download.path(), "utf8")).toBe(TRAFFIC);
  });
}
