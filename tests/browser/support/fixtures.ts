// Every test gets the built site, served on loopback from a sub-folder, and fails if the page
// throws, breaks its content security policy or asks for anything outside that folder.

import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { join } from "node:path";

import { test as base, expect } from "@playwright/test";
import sirv from "sirv";

import { Lab } from "./lab";
import { root } from "./programs";

const FOLDER = "/courses/ss7/";

export const test = base.extend<{ lab: Lab; visitor: Lab }, { site: string }>({
  site: [
    // Playwright reads a fixture's needs from this pattern, and this one has none.
    // eslint-disable-next-line no-empty-pattern
    async ({}, use) => {
      const files = sirv(join(root, "dist"));
      const server = createServer((request, response) => {
        if (request.url?.startsWith(FOLDER)) {
          request.url = request.url.slice(FOLDER.length - 1);
          files(request, response);
        } else {
          response.writeHead(404).end();
        }
      });
      await once(server.listen(0, "127.0.0.1"), "listening");
      await use(`http://127.0.0.1:${(server.address() as AddressInfo).port}${FOLDER}`);
      server.close();
    },
    { scope: "worker" },
  ],

  lab: async ({ page, site }, use) => {
    const faults: string[] = [];
    page.on("pageerror", (error) => faults.push(error.message));
    page.on("console", (message) => {
      if (message.text().includes("Content Security Policy")) faults.push(message.text());
    });
    page.on("request", (request) => {
      const url = request.url();
      if (!url.startsWith(site) && !/^(blob|data):/.test(url)) faults.push(`asked for ${url}`);
    });
    await use(new Lab(page, site));
    expect(faults).toEqual([]);
  },

  // Someone else, in a browser with storage of its own.
  visitor: async ({ browser, site }, use) => {
    const page = await browser.newPage();
    await use(new Lab(page, site));
    await page.close();
  },
});

export { expect };
