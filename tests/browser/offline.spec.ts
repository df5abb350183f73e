// Each test serves a copy of the site, so that it can stop the server or put out a new release.

import { execFileSync } from "node:child_process";
import { once } from "node:events";
import { appendFileSync, cpSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createServer, type Server } from "node:http";
import type { AddressInfo } from "node:net";
import { join } from "node:path";

import { test as base, expect } from "@playwright/test";
import sirv from "sirv";

import { TRAFFIC } from "./support/cards";
import { Lab } from "./support/lab";
import { root } from "./support/programs";

const test = base.extend<{ host: { lab: Lab; server: Server; folder: string } }>({
  host: async ({ page }, use, { outputDir }) => {
    const folder = join(outputDir, "lab");
    cpSync(join(root, "dist"), folder, { recursive: true });
    const server = createServer(sirv(outputDir, { dev: true }));
    await once(server.listen(0, "127.0.0.1"), "listening");
    const lab = new Lab(page, `http://127.0.0.1:${(server.address() as AddressInfo).port}/lab/`);
    await lab.newCard(TRAFFIC);
    await page.waitForFunction(() => navigator.serviceWorker.controller !== null);
    await use({ lab, server, folder });
    server.close();
    rmSync(folder, { recursive: true });
  },
});
test.use({ serviceWorkers: "allow" });

/** Makes the copy into a release whose editor says that it is the second. */
function release(folder: string): void {
  appendFileSync(join(folder, "editor.js"), "globalThis.edition = 2;");
  const page = join(folder, "index.html");
  const sealed = /<meta http-equiv[^>]*>|<script>.*?<\/script>/gs;
  writeFileSync(page, readFileSync(page, "utf8").replace(sealed, ""));
  rmSync(join(folder, "service-worker.js"));
  execFileSync("node", ["web/scripts/seal.js"], { cwd: root, env: { ...process.env, TRUNK_STAGING_DIR: folder } });
}

test("after the first visit the lab works with no server", async ({ host: { lab, server }, page }) => {
  server.close();
  server.closeAllConnections();
  await page.reload();
  await expect(lab.status).toHaveText("Ready");
  await lab.runTo("Pass");
  await lab.press("Share");
  await expect(page.getByRole("textbox", { name: "Link" })).toHaveValue(/#\/shared\//);
});

test("a new release is offered, and replaces the old one whole", async ({ host: { lab, folder }, page }) => {
  release(folder);
  await page.evaluate(() => document.dispatchEvent(new Event("visibilitychange")));
  await expect(page.getByText("A new release of the lab is ready")).toBeVisible();
  expect(await page.evaluate("globalThis.edition")).toBeUndefined();
  await Promise.all([page.waitForEvent("load"), lab.press("Reload")]);
  await expect(lab.script).toContainText("card test/traffic");
  expect(await page.evaluate("globalThis.edition")).toBe(2);
  expect(await page.evaluate(() => caches.keys())).toHaveLength(1);
});

test("a release that has only half arrived is not used", async ({ host: { lab, folder }, page }) => {
  release(folder);
  writeFileSync(join(folder, "worker.js"), "half a fi");
  const fate = await page.evaluate(async () => {
    const { installing } = await (await navigator.serviceWorker.ready).update();
    await new Promise((resolve) => installing?.addEventListener("statechange", resolve));
    return installing?.state;
  });
  expect(fate).toBe("redundant");
  await page.reload();
  await expect(lab.status).toHaveText("Ready");
  expect(await page.evaluate("globalThis.edition")).toBeUndefined();
});

test("the page's policy refuses scripts that are not the lab's, and other servers", async ({ host, page }) => {
  // The same test server under another name is another origin.
  const elsewhere = host.lab.site.replace("127.0.0.1", "localhost");
  const refused = await page.evaluate((elsewhere) => {
    const directives: string[] = [];
    return new Promise<string[]>((resolve) => {
      addEventListener("securitypolicyviolation", ({ effectiveDirective }) => {
        if (directives.push(effectiveDirective) === 3) resolve(directives.sort());
      });
      document.body.append(Object.assign(document.createElement("script"), { text: "document.title = 'ran'" }));
      new Image().src = `${elsewhere}icon.svg`;
      fetch(elsewhere).catch(() => undefined);
    });
  }, elsewhere);
  expect(refused).toEqual(["connect-src", "img-src", "script-src-elem"]);
});
