import { readFileSync } from "node:fs";

import { TRAFFIC } from "./support/cards";
import { expect, test } from "./support/fixtures";
import { ss7lab } from "./support/programs";
import { runSuites } from "./support/worker";

function countCards(suite: string): number {
  return (JSON.parse(ss7lab("list", suite, "--json").toString()) as unknown[]).length;
}

test("every card gives the same trace in wasm as natively", async ({ lab, page }) => {
  const { results } = JSON.parse(ss7lab("run", "all", "--json").toString()) as {
    results: { id: string; verdict: string; digest: string }[];
  };
  await page.goto(lab.site);
  const inWasm = (await runSuites(page)).flatMap(({ cards }) => cards);
  expect(inWasm).toEqual(results.map(({ id, verdict, digest }) => ({ id, verdict, digest })));
  // Digests that told no traces apart would agree too.
  expect(new Set(inWasm.map(({ digest }) => digest)).size).toBeGreaterThan(inWasm.length / 2);
});

test("Run all judges every card, as edited", async ({ lab }) => {
  const total = countCards("q781");
  await lab.openWith(TRAFFIC.replace("fsn=0", "fsn=5"));
  await lab.library.getByRole("button", { name: "Run all" }).first().click();
  await expect(lab.library).toContainText(`${total} of ${total} run, ${total - 1} passed, 1 failed`);
  await expect(lab.library.getByRole("img", { name: "Pass" })).toHaveCount(total - 1);
  await expect(lab.card("q781/1.5")).toHaveAccessibleName(/^Fail/);
});

test("Run all shows its progress and can be cancelled", async ({ lab, page }) => {
  await lab.open("q781/1.5");
  // The run's own worker never loads, so the run cannot end before it is cancelled.
  await page.route("**/worker.js", (route) => route.fulfill({ contentType: "text/javascript" }));
  await lab.library.getByRole("button", { name: "Run all" }).first().click();
  await expect(lab.library.getByRole("progressbar")).toBeVisible();
  await lab.press("Cancel");
  await expect(lab.library.getByRole("progressbar")).toHaveCount(0);
  await expect(lab.library).toContainText(`0 of ${countCards("q781")} run`);
  await lab.runTo("Pass");
});

test("search narrows the library", async ({ lab, page }) => {
  await page.goto(lab.site);
  const search = page.getByRole("searchbox");
  await search.fill("Q781/1.5 sin");
  await expect(lab.library.getByRole("link")).toHaveText([/1\.5/]);
  await search.fill("zebra");
  await expect(lab.library).toContainText("No card has all of these words");
});

test("an address that names no card says so", async ({ lab, page }) => {
  await page.goto(`${lab.site}#/card/q781/99`);
  await expect(page.getByRole("main")).toContainText("The library has no card “q781/99”");
});

test("the downloaded capture is the one that the command writes", async ({ lab }, { outputDir }) => {
  await lab.open("q781/1.5");
  const download = await lab.download("Download pcapng");
  expect(download.suggestedFilename()).toBe("q781-1.5.pcapng");
  const [fromPage, fromCommand] = [`${outputDir}/page.pcapng`, `${outputDir}/command.pcapng`];
  await download.saveAs(fromPage);
  ss7lab("run", "q781/1.5", "--pcap", fromCommand);
  expect(readFileSync(fromPage).toString("hex")).toMatch(/^0a0d0d0a/);
  expect(readFileSync(fromPage)).toEqual(readFileSync(fromCommand));
});

test("an engine that cannot load is reported", async ({ page, site }) => {
  await page.context().route("**/ss7lab-worker_bg.wasm", (route) => route.abort());
  await page.goto(site);
  await expect(page.getByRole("main")).toContainText("The engine did not load");
});
