// Part of `cargo xtask bench`: the engine's memory after a virtual hour in the sandbox.

import { test } from "./support/fixtures";

declare function wasm_bindgen(): Promise<{ memory: WebAssembly.Memory }>;

test("measure the sandbox's memory", async ({ lab, page }) => {
  await page.goto(`${lab.site}icon.svg`);
  const started = page.waitForEvent("worker");
  await page.evaluate(async () => {
    const worker = new Worker("./worker.js");
    const next = () =>
      new Promise<MessageEvent<{ Refused?: string } | null>>((resolve) => (worker.onmessage = resolve));
    await next();
    const minutes = Array.from({ length: 60 }, () => ({ Play: { seconds: 60 } }));
    const plan = { level: "3", configuration: "B", entries: [], more: "" };
    for (const order of [{ Start: plan }, { Do: "start-traffic" }, ...minutes]) {
      worker.postMessage({ Sandbox: order });
      const refusal = (await next()).data?.Refused;
      if (refusal) throw new Error(refusal);
    }
    Object.assign(window, { worker });
  });
  // WebAssembly's memory never shrinks, so its size now is its peak.
  const bytes = await (await started).evaluate(async () => (await wasm_bindgen()).memory.buffer.byteLength);
  console.log(`Sandbox, configuration B under traffic for a virtual hour: ${(bytes / 1e6).toFixed(0)} MB`);
});
