// The browser's half of the monitor's benchmark: opens a large capture and scrolls through it.

import { expect, test } from "./support/fixtures";

const STEPS = 200;

test("open a large capture and scroll", async ({ lab, page }) => {
  const file = process.env.SS7LAB_BENCH_FILE;
  if (!file) throw new Error("Run this through `cargo xtask bench`.");
  await page.goto(`${lab.site}#/monitor`);
  const start = Date.now();
  await page.getByLabel("Open a capture").setInputFiles(file);
  await expect(lab.selectedRow).toBeVisible({ timeout: 240_000 });
  console.log(`The page opens it in ${((Date.now() - start) / 1000).toFixed(1)} s`);

  const tools = await page.context().newCDPSession(page);
  await tools.send("Performance.enable");
  const cpuSeconds = async () =>
    (await tools.send("Performance.getMetrics")).metrics.find(({ name }) => name === "ThreadTime")?.value ?? NaN;
  for (const view of ["Ladder", "List"]) {
    await lab.press(view);
    const before = await cpuSeconds();
    const wall = await page.locator(".monitor [role=listbox]").evaluate(async (scroller, steps) => {
      scroller.scrollTop = scroller.scrollHeight / 2;
      const start = performance.now();
      for (let step = 0; step < steps; step++) {
        scroller.scrollTop += 40;
        await new Promise(requestAnimationFrame);
      }
      return (performance.now() - start) / steps;
    }, STEPS);
    const cpu = (((await cpuSeconds()) - before) * 1000) / STEPS;
    console.log(
      `${view}: a frame of scrolling takes ${wall.toFixed(1)} ms, with ${cpu.toFixed(1)} ms of the page's CPU`,
    );
  }
});
