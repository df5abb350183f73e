import { readFileSync } from "node:fs";

import { TRAFFIC } from "./support/cards";
import { expect, test } from "./support/fixtures";
import { Lab } from "./support/lab";

test("a new card is saved as it is typed, renamed, duplicated and downloaded", async ({ lab, page }) => {
  await lab.newCard(TRAFFIC);
  await page.reload();
  await lab.runTo("Pass");
  await expect(lab.ownCards).toHaveText([/Traffic/]);

  await lab.press("Rename");
  await page.keyboard.type('One "MSU"');
  await page.keyboard.press("Enter");
  await expect(lab.title).toHaveText('One "MSU"');
  await lab.press("Duplicate");
  await expect(lab.title).toHaveText('One "MSU" (copy)');
  await expect(lab.ownCards).toHaveText([/One "MSU"$/, /\(copy\)$/]);

  const download = await lab.download("Download card");
  expect(download.suggestedFilename()).toBe("one-msu-copy.card");
  expect(readFileSync(await download.path(), "utf8")).toBe(TRAFFIC.replace("Traffic", 'One \\"MSU\\" (copy)'));
});

test("a deleted card comes back with Undo", async ({ lab, page }) => {
  await lab.newCard(TRAFFIC);
  await lab.press("Delete");
  await expect(lab.ownCards).toHaveCount(0);
  await lab.press("Undo");
  await lab.runTo("Pass");
  await page.reload();
  await expect(lab.script).toContainText("check A rtb=0");
});

test("two tabs on one card follow each other, and say so", async ({ lab, page, context }) => {
  await lab.newCard(TRAFFIC);
  const other = new Lab(await context.newPage(), lab.site);
  await other.page.goto(page.url());
  await other.write(`${TRAFFIC}# second tab`);
  await expect(lab.script).toContainText("# second tab");
  await expect(page.getByText("was changed in another tab")).toBeVisible();

  await other.press("Delete");
  await expect(page.getByText("was deleted in another tab")).toBeVisible();
  await lab.press("Undo");
  await expect(other.ownCards).toHaveCount(1);
});

test("a text that this tab never saw is kept before it is overwritten", async ({ lab, page }) => {
  await lab.newCard(TRAFFIC);
  // A tab is not told of its own writes, so this is how a write that it missed looks.
  const key = `ss7lab.card.${page.url().split("#/card/")[1] ?? ""}`;
  const entry = JSON.stringify({ version: 1, value: `${TRAFFIC}# theirs` });
  await page.evaluate(`localStorage.setItem("${key}", ${JSON.stringify(entry)})`);
  await lab.write(`${TRAFFIC}# ours`);
  await expect(page.getByText("It is in My cards as “Traffic (other tab)”")).toBeVisible();
  await lab.ownCards.last().click();
  await expect(lab.script).toContainText("# theirs");
  await lab.ownCards.first().click();
  await expect(lab.script).toContainText("# ours");
});
