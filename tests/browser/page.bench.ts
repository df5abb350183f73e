// Part of `cargo xtask bench`: a first visit, and stepping through a trace of a million events.

import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";

import { expect, test } from "./support/fixtures";
import { root } from "./support/programs";

const VISITS = 5;
const MOVES = 100;
// As in crates/engine/benches/figures.rs.
const LONG_CARD = "card bench\nlevel 3\nconfig B\nstart-traffic\nrepeat 2000 { wait 1s }";

test("weigh the site", () => {
  let total = 0;
  for (const file of readdirSync(join(root, "dist"))) {
    const size = gzipSync(readFileSync(join(root, "dist", file)), { level: 9 }).length / 1000;
    if (size >= 20) console.log(`  ${file}: ${size.toFixed(0)} kB`);
    total += size;
  }
  console.log(`The whole site: ${total.toFixed(0)} kB gzipped`);
});

test("time a first visit", async ({ browser, site }) => {
  const times = [];
  for (let visit = 0; visit < VISITS; visit++) {
    const page = await browser.newPage();
    await page.goto(`${site}#/card/q781/1.5`, { waitUntil: "commit" });
    const isReady = () => document.querySelector("[role=status]")?.textContent === "Ready" && performance.now();
    times.push(Number(await (await page.waitForFunction(isReady)).jsonValue()));
    await page.close();
  }
  console.log(`A card can be stepped after ${times.sort((a, b) => a - b)[VISITS >> 1]?.toFixed(0)} ms`);
});

test("time moves in a long trace", async ({ lab, page }) => {
  await page.goto(`${lab.site}icon.svg`);
  const slowest = await page.evaluate(
    async ({ text, moves }) => {
      const worker = new Worker("./worker.js");
      type Answer = { Refused?: string; Errors?: unknown; Frame?: { focus?: number } } | null;
      const next = () => new Promise<MessageEvent<Answer>>((resolve) => (worker.onmessage = resolve));
      const ask = async (request: unknown) => {
        worker.postMessage(request);
        const { data } = await next();
        if (data?.Refused ?? data?.Errors) throw new Error(JSON.stringify(data));
        return data;
      };
      await next();
      await ask({ Open: { text, options: { roles: [], settings: [], seed: 0 } } });
      const kinds = { jump: (at: number) => ({ To: (at * 761) % 1900 }), Step: () => "Step", Back: () => "Back" };
      const slowest: Record<string, number> = {};
      for (const [name, to] of Object.entries(kinds)) {
        for (let at = 1; at <= moves; at++) {
          const start = performance.now();
          const row = (await ask({ Move: to(at) }))?.Frame?.focus ?? 0;
          await ask({ Rows: { first: Math.max(row - 20, 0), count: 40 } });
          await ask({ Detail: { row } });
          slowest[name] = Math.max(slowest[name] ?? 0, performance.now() - start);
        }
      }
      return slowest;
    },
    { text: LONG_CARD, moves: MOVES },
  );
  expect(Object.keys(slowest)).toHaveLength(3);
  for (const [name, millis] of Object.entries(slowest)) console.log(`The slowest ${name}: ${millis.toFixed(1)} ms`);
});
