import { readFileSync, truncateSync, writeFileSync } from "node:fs";

import type { Page } from "@playwright/test";

import { expectNothingSerious } from "./support/axe";
import { expect, test } from "./support/fixtures";
import type { Lab } from "./support/lab";

const ANSWER = Buffer.from("850180001021000900", "hex");

/** A pcap file of link type MTP3, with an answer message on circuit after circuit. */
function answers(count: number): Buffer {
  const record = Buffer.concat([Buffer.from("00000000000000000900000009000000", "hex"), ANSWER]);
  const records = Buffer.alloc(count * record.length, record);
  for (let index = 0; index < count; index++) records.writeUInt16LE(index % 4096, index * record.length + 21);
  return Buffer.concat([Buffer.from("d4c3b2a1020004000000000000000000ffff00008d000000", "hex"), records]);
}

async function choose(page: Page, name: string, buffer: Buffer): Promise<void> {
  await page.getByLabel("Open a capture").setInputFiles({ name, mimeType: "application/octet-stream", buffer });
}

async function filter(page: Page, text: string): Promise<void> {
  await page.getByRole("combobox", { name: "Filter" }).fill(text);
  await page.keyboard.press("Enter");
}

async function saved(lab: Lab, button: string): Promise<Buffer> {
  return readFileSync(await (await lab.download(button)).path());
}

test("pasted hex is decoded, filtered and made into a card that passes", async ({ lab, page }) => {
  await page.goto(lab.site);
  await page.getByRole("link", { name: "Monitor" }).click();
  await page.getByRole("textbox", { name: "Hex" }).fill("85 02 4g");
  await lab.press("Decode");
  await expect(page.getByRole("alert")).toContainText("Line 1: `g` is not a hex digit");
  await expect(page.getByRole("textbox", { name: "Hex" })).toHaveValue("85 02 4g");
  await expectNothingSerious(page);

  await page.getByRole("textbox", { name: "Hex" }).clear();
  await lab.press("Try an example");
  await expect(lab.selectedRow).toHaveAccessibleName(/1 to 2: IAM CIC 33 · called 2079460123/);
  await lab.panel("Decode").getByRole("button", { name: /^OPC/ }).click();
  await lab.press("Filter on this");
  await expect(lab.status).toHaveText("2 of 5");
  await lab.press("Follow this call");
  await expect(lab.status).toHaveText("All 5");
  await expectNothingSerious(page);

  await lab.press("Make a card from this");
  await expect(lab.status).toHaveText("Ready");
  await expect(lab.line("B -> A  DATA si=5").first()).toBeVisible();
  await lab.runTo("Pass, but nothing was tested");
  await page.goBack();
  await expect(lab.status).toHaveText("All 5");
});

test("a card's own capture, dropped on the page, shows its retransmissions", async ({ lab, page }) => {
  await lab.open("q781/8.2");
  const bytes = [...(await saved(lab, "Download pcapng"))];
  await page.getByRole("link", { name: "Monitor" }).click();
  const dataTransfer = await page.evaluateHandle((bytes) => {
    const transfer = new DataTransfer();
    transfer.items.add(new File([new Uint8Array(bytes)], "<b>run.txt"));
    return transfer;
  }, bytes);
  await page.getByText("or drop it here").dispatchEvent("drop", { dataTransfer });
  await expect(page.getByRole("heading", { name: "<b>run.txt" })).toBeVisible();
  await page.getByRole("button", { name: /2 MSUs were retransmitted/ }).click();
  await expect(lab.row(/retransmitted/)).toHaveCount(2);
  await lab.press("Line bits");
  await expect(lab.panel("Decode").getByText("flag").first()).toBeVisible();
});

test("a long capture can be searched and read to its end, and bad files leave it open", async ({ lab, page }, info) => {
  await page.goto(`${lab.site}#/monitor`);
  await choose(page, "long", answers(400_000).subarray(0, -3));
  await expect(page.getByRole("note")).toContainText("cut off");
  await expect(lab.status).toHaveText("All 399,999");
  await lab.press("List");
  const list = page.getByRole("listbox", { name: "Messages" });
  await list.press("End");
  await expect(list.getByRole("option", { name: /^399999/, selected: true })).toBeInViewport();
  await expectNothingSerious(page);
  await filter(page, "frame<9000 cic=7");
  await expect(lab.status).toHaveText("3 of 399,999");
  await filter(page, "cic=");
  await expect(page.getByRole("alert")).toContainText("A value is missing");

  const huge = info.outputPath("huge");
  writeFileSync(huge, "");
  truncateSync(huge, 600 << 20);
  await page.getByLabel("Open a capture").setInputFiles(huge);
  await expect(page.getByRole("alert")).toContainText("the limit is 512 MiB");

  // A worker that never starts stands for a load that takes long.
  await page.route("**/worker.js", (route) => route.fulfill({ contentType: "text/javascript", body: "" }));
  await choose(page, "slow", answers(1));
  await expect(page.getByRole("progressbar")).toBeVisible();
  await lab.press("Cancel");
  await expect(page.getByRole("progressbar")).toBeHidden();
  await lab.press("Show all");
  await expect(lab.status).toHaveText("All 399,999");
});

test("a ladder exports as SVG, PNG and Mermaid, with its text as text", async ({ lab, page }) => {
  await lab.openWith('card t "t"\nlevel 2\nnote "<script>&;"\nA: start\nA -> B SIO\n');
  await expect(lab.row(/<script>/)).toBeVisible();
  await lab.runTo("Pass");
  await lab.press("Export");
  const svg = (await saved(lab, "SVG")).toString();
  const words = await page.evaluate((svg) => {
    const picture = new DOMParser().parseFromString(svg, "image/svg+xml");
    return [...picture.querySelectorAll("text[fill^=rgb], parsererror")].map((text) => text.textContent);
  }, svg);
  expect(words).toEqual(expect.arrayContaining(["<script>&;", "A · stack", expect.stringMatching(/^SIO\b/)]));
  const png = await saved(lab, "PNG");
  expect(png.readUInt32BE(16)).toBe(2 * Number(/width="([\d.]+)"/.exec(svg)?.[1]));
  expect((await saved(lab, "Mermaid")).toString()).toMatch(/^sequenceDiagram\n[^]*#60;script#62;[^]*p1->>p0: SIO/);
});
