// The browser's half of `cargo xtask bench`: writes each suite's wall times to a file.

import { writeFileSync } from "node:fs";

import { expect, test } from "./support/fixtures";
import { runSuites } from "./support/worker";

test("time each suite in the worker", async ({ lab, page }) => {
  const { SS7LAB_BENCH_FILE: file, SS7LAB_BENCH_RUNS: runs } = process.env;
  if (!file) throw new Error("Run this through `cargo xtask bench`.");
  await page.goto(lab.site);
  await expect(lab.library.getByRole("button").first()).toBeVisible();
  const times: Record<string, number[]> = {};
  for (let run = 0; run < Number(runs); run++) {
    for (const { suite, seconds, cards } of await runSuites(page)) {
      expect(cards.filter(({ verdict }) => verdict === "fail")).toEqual([]);
      (times[suite] ??= []).push(seconds);
    }
  }
  writeFileSync(file, JSON.stringify(times));
});
