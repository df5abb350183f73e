import { readFileSync } from "node:fs";

import { unlessHostIsLate } from "./hardware/lateness";
import { HardwarePage } from "./hardware/page";
import { Program, Rig, type Kind } from "./hardware/rig";
import { expectNothingSerious } from "./support/axe";
import { expect, test } from "./support/fixtures";

/** Sends the page to the background for a while, where its own timers all but stop. */
async function hide({ page }: HardwarePage): Promise<void> {
  const session = await page.context().newCDPSession(page);
  const { windowId } = await session.send("Browser.getWindowForTarget");
  await session.send("Browser.setWindowBounds", { windowId, bounds: { windowState: "minimized" } });
  // Playwright tells a page that it is always shown, so the page's thread is stopped outright too.
  await session.send("Debugger.enable");
  await session.send("Debugger.pause");
  await new Promise((resume) => setTimeout(resume, 15_000));
  await session.send("Debugger.disable");
  await session.send("Browser.setWindowBounds", { windowId, bounds: { windowState: "normal" } });
}

async function passesTheCards(page: HardwarePage): Promise<void> {
  const inBackground = async () => {
    await page.awaitUnit("SIN");
    await hide(page);
  };
  expect(await page.run("q781/1.5", inBackground)).toMatch(/Pass[^]*T4 = 8\.\d+ s/);
  expect(await page.run("q781/1.21")).toMatch(/Pass[^]*T4 = [45]\d\d\.\d+ ms/);
  expect(await page.run("q781/8.2")).toContain("Pass");
  expect(await page.run("q781/8.12")).toMatch(/Pass[^]*T7 = /);
  await expect(page.lab.panel("Monitor")).toContainText("TRAFFIC");
}

async function survivesUnplugging(page: HardwarePage, rig: Rig): Promise<void> {
  const unplugInMidCard = async () => {
    const result = await page.runOnce("q781/1.4", async () => {
      await page.awaitUnit("SIN");
      await rig.unplug();
      await expect(page.page.getByRole("alert")).toContainText("The line was lost: it was unplugged");
    });
    await rig.plugIn("t7-never-started");
    await page.connect();
    return result;
  };
  const result = await unlessHostIsLate(unplugInMidCard, (result) => !result.includes("the line was lost"));
  expect(result).toMatch(/Inconclusive[^]*the line was lost: it was unplugged/);
  await page.result("q781/1.4").getByRole("button", { name: "Ladder" }).click();
  await expect(page.result("q781/1.4").frameLocator("iframe").locator("figure")).toContainText("SIN");
  await expect(page.result("q781/8.2")).toContainText("Pass");
}

async function passesTheSelfTest(page: HardwarePage, rig: Rig): Promise<void> {
  expect(await page.selfTest()).toContain("✕");
  await rig.model.ask("loop");
  const result = await unlessHostIsLate(
    () => page.selfTest(),
    (result) => result.includes("cut short"),
  );
  expect(result).toContain("All 48 units came back intact");
  const [, delay] = /delay is (\S+) each way/.exec(result) ?? [];
  await expect(page.lab.panel("Equipment profile").getByLabel("Delay", { exact: true })).toHaveValue(delay ?? "none");
}

// Most of their time is spent waiting for real timers, so the three go side by side.
test("real Chromium runs cards on each kind of device", async ({ site }) => {
  test.skip(process.platform !== "linux", "The stand-ins for udev and usbfs are for Linux.");
  test.setTimeout(1_500_000);
  const kinds = (process.env.SS7LAB_DEVICE_KINDS ?? "serial synccom ice1usb").split(" ") as Kind[];
  const rigs = kinds.map((kind) => new Rig(kind));
  const drive = (rig: Rig) =>
    test.step(rig.kind, async () => {
      await rig.plugIn();
      const page = await rig.launch(site);
      await page.connect();
      await passesTheCards(page);
      await survivesUnplugging(page, rig);
      expect(await page.run("q781/8.12")).toMatch(/Fail[^]*expected SIOS from A within 2s \(T7\)/);
      if (rig.kind !== "serial") await passesTheSelfTest(page, rig);
      expect(page.faults).toEqual([]);
    });
  const results = await Promise.allSettled(rigs.map(drive));
  for (const rig of rigs) await rig.close();
  expect(results.flatMap((result) => (result.status === "rejected" ? [String(result.reason)] : []))).toEqual([]);
});

test("a bridge on a WebSocket needs its token, and its results make a report", async ({ lab, page }) => {
  const bridge = new Program("ss7lab", ["bridge", "--port", "0"]);
  try {
    const address = (await bridge.hear()).split(" ").at(-1) ?? "";
    const hardware = new HardwarePage(page);
    await hardware.open(lab.site);
    await hardware.device(/A bridge/).check();
    await page.getByLabel("Address", { exact: true }).fill(`${address}0`);
    await lab.press("Connect");
    await expect(page.getByRole("alert")).toContainText("it refused us");

    await page.getByLabel("Address", { exact: true }).fill(address);
    await hardware.connect();
    await page.getByLabel("Equipment", { exact: true }).fill("Switch <b>7</b>");
    const leaveAndReturn = async () => {
      await lab.unfold("Q.781");
      await lab.card("q781/1.1").click();
      await page.getByRole("link", { name: "Hardware", exact: true }).click();
      await expect(hardware.line).toBeVisible();
    };
    expect(await hardware.run("q781/1.21", leaveAndReturn)).toContain("Pass");
    await expectNothingSerious(page);

    await page.setContent(readFileSync(await (await lab.download("Download the report")).path(), "utf8"));
    for (const words of ["Switch <b>7</b>", "SS7 Lab's own stack", "a lead of 250ms", "400ms..600ms", "A · device"]) {
      await expect(page.locator("main")).toContainText(words);
    }
  } finally {
    await bridge.end();
  }
});

test("virtual runs make a report too", async ({ lab, page }) => {
  await lab.open("q781/8.12");
  const own = readFileSync(await (await lab.download("Report")).path(), "utf8");
  expect(own).toMatch(/Virtual links[^]*Pass[^]*T7 = [^]*A · stack/);

  const hardware = new HardwarePage(page);
  await hardware.open(lab.site);
  await lab.press("Run on virtual links");
  await expect(lab.panel("Results").getByRole("listitem")).toHaveCount(96);
  expect(readFileSync(await (await lab.download("Download the report")).path(), "utf8")).toContain("Pass</b> 96");
});

test("a browser with neither API is told which browsers have them", async ({ lab, page }) => {
  await page.addInitScript(() => {
    for (const api of ["usb", "serial"]) Reflect.deleteProperty(Navigator.prototype, api);
  });
  await new HardwarePage(page).open(lab.site);
  await expect(page.getByText("no WebUSB or Web Serial")).toContainText("Chrome, Chromium, Edge");
  await expect(page.getByRole("button", { name: /^Add a/ })).toHaveCount(0);
});
