import { writeFileSync } from "node:fs";

import { ALIGNMENT, fixture, TRAFFIC } from "./support/cards";
import { expect, test } from "./support/fixtures";

const file = (name: string, content: Buffer | string) => ({
  name,
  mimeType: "application/octet-stream",
  buffer: Buffer.from(content),
});

test("cards open as people save them", async ({ lab }) => {
  const typed = "CARD x “Café – one”\r\nLevel\t2\r\ngiven\u00a0in-service\r\nA: send-msu\r\nA->B msu\r\nwait 20 ms\r\n";
  const legacy = typed.replace("“", "\x93").replace("”", "\x94").replace("–", "\x96");
  const marked = `\ufeff${typed.replace("->", " → ")}`;
  const saved = [Buffer.from(marked), Buffer.from(marked, "utf16le"), Buffer.from(legacy, "latin1")];
  for (const [count, bytes] of saved.entries()) {
    await lab.openFiles([file("one.card", bytes)]);
    await expect(lab.title).toHaveText("Café – one");
    await expect(lab.status).toHaveText("Ready");
    await lab.runTo("Pass");
    await expect(lab.ownCards).toHaveCount(count + 1);
  }
});

test("a workspace moves whole to another browser, and importing replaces nothing", async ({ lab, page, visitor }) => {
  await lab.openFiles([file("old.ss7lab", fixture("workspace-1.ss7lab")), file("new.card", TRAFFIC)]);
  await expect(lab.ownCards).toHaveCount(2);
  await page.reload();
  const exported = await (await lab.download("Export workspace")).path();

  await visitor.openWith(ALIGNMENT);
  await visitor.openFiles(exported);
  await expect(visitor.page.getByText("Cards added: 3.")).toBeVisible();
  await visitor.openFiles(exported);
  await expect(visitor.page.getByText("Cards added: 0.")).toBeVisible();
  await visitor.page.reload();
  for (const title of [/^Pass Café/, /Traffic/, /My alignment \(imported\)/]) {
    await expect(visitor.ownCards.and(visitor.library.getByRole("link", { name: title }))).toHaveCount(1);
  }
  await expect(visitor.page.getByRole("list", { name: "The set" }).getByRole("listitem")).toHaveText([/Café/]);
  expect(await visitor.page.evaluate(() => localStorage.getItem("ss7lab.progress.signal-units"))).toBe(
    '{"version":1,"value":["question-1","walkthrough"]}',
  );
  await visitor.unfold("Q.781");
  await visitor.card("q781/1.5").click();
  await expect(visitor.script).toContainText("card test/alignment");
});

test("a file that cannot be opened says why, and leaves the work whole", async ({ lab, page }) => {
  await lab.newCard(TRAFFIC);
  const whole = fixture("workspace-1.ss7lab").toString();
  for (const [content, said] of [
    [whole.replace('"version": 1', '"version": 2'), "newer release"],
    [whole.slice(0, 300), "damaged"],
    ["#".repeat((1 << 20) + 1), "limit of 1 MiB"],
  ] as const) {
    await lab.openFiles([file("bad.ss7lab", content)]);
    await expect(page.getByRole("alert")).toContainText(new RegExp(`bad.ss7lab cannot be opened: .*${said}`));
  }
  const huge = test.info().outputPath("huge.card");
  writeFileSync(huge, "#".repeat((16 << 20) + 1));
  await lab.openFiles(huge);
  await expect(page.getByRole("alert")).toContainText("limit of 16 MiB");
  await expect(lab.ownCards).toHaveText([/Traffic/]);
});

test("with full storage, a workspace can still be exported", async ({ lab, page, visitor }) => {
  await page.addInitScript(`Storage.prototype.setItem = () => { throw new DOMException("", "QuotaExceededError"); }`);
  await lab.newCard(TRAFFIC);
  await expect(page.getByRole("alert")).toContainText("storage is full");
  await page.getByRole("link", { name: "My cards", exact: true }).click();
  await visitor.openFiles(await (await lab.download("Export workspace")).path());
  await expect(visitor.ownCards).toHaveText([/Traffic/]);
});

test("a stored set or progress of a newer release is reported and left whole", async ({ lab, page }) => {
  const entry = '{"version":2,"value":7}';
  await page.goto(lab.site);
  await page.evaluate((entry) => {
    for (const key of ["ss7lab.set", "ss7lab.progress.signal-units"]) localStorage.setItem(key, entry);
  }, entry);
  await page.reload();
  await expect(page.getByRole("alert")).toContainText("newer release");
  await lab.openFiles([file("old.ss7lab", fixture("workspace-1.ss7lab"))]);
  await expect(page.getByRole("alert")).toContainText("not saved: a newer release");
  const kept = await page.evaluate(() => Object.values(localStorage) as string[]);
  expect(kept.filter((it) => it === entry)).toHaveLength(2);
});
