// The Hardware page, by the names that a user sees.

import { expect, type Locator, type Page } from "@playwright/test";

import { Lab } from "../support/lab";
import { unlessHostIsLate } from "./lateness";

const LEAD_MS = "250";

export class HardwarePage {
  readonly lab: Lab;
  readonly prompt: Locator;
  readonly line: Locator;
  readonly faults: string[] = [];

  /** `operate` gives the equipment an order, or reads it. */
  constructor(
    readonly page: Page,
    private readonly operate: (words: string) => Promise<string> = () => Promise.reject(new Error("No operator.")),
  ) {
    this.lab = new Lab(page, "");
    this.prompt = page.getByRole("group", { name: "Prompt" });
    this.line = this.lab.panel("Line");
    page.on("pageerror", (error) => this.faults.push(error.message));
  }

  async open(site: string): Promise<void> {
    await this.page.goto(site);
    await this.page.getByRole("link", { name: "Hardware", exact: true }).click();
  }

  device(name: RegExp): Locator {
    return this.page.getByRole("radio", { name });
  }

  result(id: string): Locator {
    return this.page.getByRole("listitem", { name: id, exact: true });
  }

  async connect(): Promise<void> {
    const isIsochronous = (await this.device(/icE1usb/).count()) > 0;
    await this.page.getByLabel("Lead in ms").fill(LEAD_MS);
    await this.page.getByLabel("Lead in ms").blur();
    await this.lab.press("Connect");
    if (isIsochronous) {
      await expect(this.page.getByText("may crash the whole browser")).toBeVisible();
      await this.lab.press("Start the icE1usb");
    }
    await expect(this.line).toBeVisible();
  }

  async start(id: string, button = "Run on the equipment"): Promise<void> {
    const cards = this.page.getByRole("combobox", { name: "Cards to run" });
    const labels = await cards.getByRole("option").allTextContents();
    await cards.selectOption({ index: labels.findIndex((label) => label.startsWith(`${id.split("/")[1] ?? ""} `)) });
    await this.lab.press(button);
  }

  /** Does as the page asks until `isOver`. */
  async attend(isOver: () => Promise<boolean>): Promise<void> {
    while (!(await isOver())) {
      const [shown] = await this.prompt.elementHandles();
      if (!shown) {
        await this.page.waitForTimeout(200);
        continue;
      }
      const words = (await (await shown.$("code"))?.textContent()) ?? "";
      const isSo = (await shown.textContent())?.startsWith("Is this so")
        ? await this.holds(words)
        : (await this.operate(words)) === "";
      await (await shown.$$("button"))[isSo ? 0 : 1]?.dispatchEvent("click");
      await shown.waitForElementState("hidden");
    }
  }

  private async holds(words: string): Promise<boolean> {
    for (const [name, value] of words.split(" ").map((word) => word.split("="))) {
      if ((await this.operate(`read ${name ?? ""}`)) !== value) return false;
    }
    return true;
  }

  /** Returns the text of the card's result. `meanwhile` happens once it has begun. */
  async runOnce(id: string, meanwhile?: () => Promise<void>): Promise<string> {
    const stop = this.page.getByRole("button", { name: "Stop", exact: true });
    await this.start(id);
    await expect(stop).toBeVisible();
    await meanwhile?.();
    await this.attend(() => stop.isHidden());
    return this.result(id).innerText();
  }

  run(id: string, meanwhile?: () => Promise<void>): Promise<string> {
    return unlessHostIsLate(
      () => this.runOnce(id, meanwhile),
      (result) => result.includes("Inconclusive"),
    );
  }

  /** Returns the text of its result. */
  async selfTest(): Promise<string> {
    const result = this.line.locator("[aria-live]");
    await this.lab.press("Self-test");
    await expect(result).toHaveText("Testing…");
    await expect(result).not.toHaveText("Testing…", { timeout: 30_000 });
    return result.innerText();
  }

  /** Attends until the monitor shows a unit coming from the equipment. */
  async awaitUnit(name: string): Promise<void> {
    const receiving = this.line.getByRole("row").nth(1).getByRole("cell").nth(1);
    const stop = this.page.getByRole("button", { name: "Stop", exact: true });
    await this.attend(async () => (await receiving.innerText()) === name || stop.isHidden());
  }
}
