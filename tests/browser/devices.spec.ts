// What the lab must do to a device to hear from it. No test here depends on being in time.

import type { HardwarePage } from "./hardware/page";
import { Rig, type Kind } from "./hardware/rig";
import { expect, test } from "./support/fixtures";

test.skip(process.platform !== "linux", "The stand-ins for udev and usbfs are for Linux.");

async function connected(kind: Kind, site: string, use: (page: HardwarePage, rig: Rig) => Promise<void>) {
  const rig = new Rig(kind);
  try {
    await rig.plugIn();
    const page = await rig.launch(site);
    await page.connect();
    await use(page, rig);
    await expect(page.line).toBeVisible();
    expect(page.faults).toEqual([]);
  } finally {
    await rig.close();
  }
}

/** Gives the equipment an order, and waits for the unit that it then sends. */
async function hears(page: HardwarePage, rig: Rig, order: string, unit: string): Promise<void> {
  expect(await rig.model.ask(order)).toBe("");
  await expect(page.lab.panel("Monitor").getByText(unit, { exact: true }).first()).toBeVisible();
}

test("the page and the command raise DTR and RTS, and go on when the port refuses", async ({ site }) => {
  await connected("serial", site, async (page, rig) => {
    await expect(page.line).toContainText("SS7 Lab's own stack");
    expect(rig.raisedLines("browser")).toEqual(["DTR", "RTS"]);
    expect(rig.raisedLines("bridge")).toEqual(["DTR", "RTS"]);
  });
});

test("a stall of the Sync Com is cleared, either way", async ({ site }) => {
  await connected("synccom", site, async (page, rig) => {
    await hears(page, rig, "power-on", "SIOS");
    for (const endpoint of ["01", "81", "82"]) {
      await rig.model.ask(`halt ${endpoint}`);
      await expect.poll(() => rig.model.ask("halts")).toBe("");
    }
    await hears(page, rig, "start", "SIO");
  });
});

test("a stall of the icE1usb is cleared, and the alarm that it lost is read", async ({ site }) => {
  await connected("ice1usb", site, async (page, rig) => {
    await hears(page, rig, "power-on", "SIOS");
    await rig.model.ask("halt 83");
    await rig.model.ask("pull");
    await expect(page.line).toContainText("loss of signal");
    expect(await rig.model.ask("halts")).toBe("");
    await rig.model.ask("plug");
    await expect(page.line).not.toContainText("loss of signal");
  });
});
