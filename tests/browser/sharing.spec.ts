import { deflateSync } from "node:zlib";

import type { Page } from "@playwright/test";

import { ALIGNMENT, fixture, TRAFFIC } from "./support/cards";
import { expect, test } from "./support/fixtures";

const stored = (page: Page) => page.evaluate(() => JSON.stringify(Object.entries(localStorage).sort()));
const linkOf = (json: string) => `1.${deflateSync(json).toString("base64url")}`;

async function link(page: Page): Promise<string> {
  const field = page.getByRole("textbox", { name: "Link" });
  await expect(field).toHaveValue(/#\/shared\//);
  return field.inputValue();
}

test("a link holds card, roles, settings and step, and overwrites nothing", async ({ lab, page, context }) => {
  await context.grantPermissions(["clipboard-read", "clipboard-write"]);
  await lab.openWith(ALIGNMENT.replace("A: start", "A: start\nB: start"));
  await expect(lab.title).toHaveText("1.5 Alignment");
  await lab.choose("Role of B", "stack");
  await lab.panel("Point A").getByText("Settings").click();
  await lab.panel("Point A").getByLabel("mtp2.t2").fill("21s");
  await page.keyboard.press("Enter");
  await lab.press("Step");
  await lab.press("Step");
  await expect(page.getByText(/^step 2 of/)).toBeVisible();
  await lab.press("Share");
  const address = await link(page);
  await lab.press("Copy link");
  await expect(page.getByText("The link is copied.")).toBeVisible();
  expect(await page.evaluate(() => navigator.clipboard.readText())).toBe(address);
  await lab.press("Close");

  await lab.write(TRAFFIC);
  const before = await stored(page);
  await page.goto(address);
  await expect(lab.title).toHaveText("Alignment");
  await expect(page.getByText(/^step 2 of/)).toBeVisible();
  await expect(page.getByRole("combobox", { name: "Role of B" })).toHaveValue("stack");
  await expect(lab.panel("Point A").getByLabel("mtp2.t2")).toHaveValue("21s");
  await lab.runTo("Pass");
  expect(await stored(page)).toBe(before);

  await lab.write(`${ALIGNMENT}# my remark`);
  await page.getByRole("link", { name: "a copy in My cards" }).click();
  await expect(lab.script).toContainText("# my remark");
  await lab.unfold("Q.781");
  await lab.card("q781/1.5").click();
  await expect(lab.script).toContainText("card test/traffic");
});

test("a trainer's set reaches a class as a link or a file", async ({ lab, page, visitor }) => {
  await lab.newCard(ALIGNMENT);
  await lab.press("Share");
  await lab.press("Add to set");
  await lab.write(TRAFFIC);
  await lab.open("q781/8.2");
  await lab.choose("Defect", "never-retransmits");
  await lab.press("Share");
  await lab.choose("Share it as", "an exercise: find the fault");
  await lab.press("Add to set");
  await page.getByRole("link", { name: "My cards", exact: true }).click();
  await page.getByLabel("Title of the set").fill("Monday");
  const address = await link(page);
  const file = await lab.download("Download as a file");
  expect(file.suggestedFilename()).toBe("monday.ss7lab");

  await visitor.page.goto(address);
  await expect(visitor.title).toHaveText("Monday");
  await visitor.page.getByRole("link", { name: "Traffic", exact: true }).click();
  await expect(visitor.status).toHaveText("Ready");
  await visitor.runTo("Pass");
  await visitor.page.getByRole("link", { name: "Next", exact: true }).click();
  await expect(visitor.status).toHaveText("Ready");
  await visitor.runTo("Fail");
  await expect(visitor.page.getByRole("combobox", { name: "Defect" })).toHaveCount(0);
  await expect(visitor.page.getByRole("main")).not.toContainText("never-retransmits");
  await visitor.press("Show the answer");
  await expect(visitor.page.getByText("The defect is never-retransmits.")).toBeVisible();

  await visitor.openFiles(await file.path());
  await expect(visitor.page).toHaveURL(address);
  await expect(visitor.ownCards).toHaveCount(0);
});

test("a link of format 1 opens, and a bad one says what is wrong", async ({ lab, page }) => {
  await lab.newCard(TRAFFIC);
  const [before, whole] = [await stored(page), fixture("link-1.txt").toString().trim()];
  await page.goto(`${lab.site}#/shared/${whole}/2`);
  await expect(lab.title).toHaveText("Café – one MSU");
  for (const [bad, said] of [
    [whole.slice(0, -9), "damaged or cut short"],
    [`2${whole.slice(1)}`, "newer release"],
    [linkOf(" ".repeat(50_000_000)), "limit of 4 MiB"],
    [linkOf('{"items":[{"id":"q781/1.5","options":{"roles":["A=device"]}}]}'), "A=device"],
    [linkOf('{"items":[{"id":"q999/1"}]}'), "needs the card q999/1"],
    [`${whole}/9`, "no card 9"],
  ] as const) {
    await page.goto(`${lab.site}#/shared/${bad}`);
    await expect(page.getByRole("main")).toContainText(said);
  }
  expect(await stored(page)).toBe(before);
});

test("markup in a title or a note stays text", async ({ lab, page, visitor }) => {
  const markup = "<img src=x onerror=alert(1)><b>&amp;</b>";
  await lab.newCard(`${TRAFFIC.replace("Traffic", markup)}note "${markup}"\n`);
  await expect(lab.ownCards).toContainText(markup);
  expect((await lab.download("Download card")).suggestedFilename()).toMatch(/^[\w-]+\.card$/);
  await lab.press("Share");
  await visitor.page.goto(await link(page));
  await expect(visitor.title).toHaveText(markup);
  await expect(visitor.row(markup)).toBeVisible();
  for (const it of [page, visitor.page]) await expect(it.locator("img[src=x], b")).toHaveCount(0);
});

test("presenting mode has large type, and a remote control steps", async ({ lab, page }) => {
  await lab.open("q781/1.5");
  const height = async () => (await lab.status.boundingBox())?.height ?? 0;
  const usual = await height();
  await lab.press("Present");
  await expect(lab.library).toBeHidden();
  await expect.poll(height).toBeGreaterThan(usual * 1.4);
  await page.keyboard.press("PageDown");
  await expect(lab.status).toHaveText(/^Paused/);
  await lab.press("Present");
  await expect(lab.library).toBeVisible();
});
