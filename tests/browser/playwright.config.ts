import { defineConfig } from "@playwright/test";

import { findBrowser } from "./support/programs";

export default defineConfig({
  outputDir: "../../target/browser-tests",
  reporter: "list",
  fullyParallel: true,
  forbidOnly: Boolean(process.env.CI),
  // Limits for a hung test on a busy machine. No test measures speed.
  timeout: 300_000,
  expect: { timeout: 60_000 },
  use: {
    viewport: { width: 1440, height: 900 },
    actionTimeout: 60_000,
    // A service worker would hide requests from the tests. Those of working offline allow it.
    serviceWorkers: "block",
    launchOptions: { executablePath: findBrowser(), args: ["--disable-quic"] },
  },
  projects: [
    { name: "tests", testMatch: "*.spec.ts" },
    { name: "suites-bench", testMatch: "suites.bench.ts" },
    { name: "page-bench", testMatch: ["page.bench.ts", "sandbox.bench.ts"] },
    { name: "monitor-bench", testMatch: "monitor.bench.ts" },
    { name: "soak", testMatch: "*.soak.ts" },
  ],
});
