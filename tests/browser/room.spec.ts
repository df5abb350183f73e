import type { Locator } from "@playwright/test";

import { expectNothingSerious } from "./support/axe";
import { expect, test } from "./support/fixtures";
import type { Lab } from "./support/lab";
import { misfits } from "./support/room";

const LAPTOP = { width: 1366, height: 768 };
const PHONE = { width: 390, height: 844 };
const SCREENS = {
  laptop: LAPTOP,
  projector: { width: 1280, height: 720 },
  tablet: { width: 768, height: 1024 },
  phone: PHONE,
};

async function box(locator: Locator) {
  const found = await locator.boundingBox();
  if (!found) throw new Error("It is not on the page");
  return found;
}

const width = async (locator: Locator) => (await box(locator)).width;
const height = async (locator: Locator) => (await box(locator)).height;

async function finish(lab: Lab): Promise<void> {
  await lab.ladder.press("Shift+ArrowRight");
  await expect(lab.status).toHaveText("Pass");
}

async function expectInView(...locators: Locator[]): Promise<void> {
  for (const locator of locators) await expect(locator).toBeInViewport({ ratio: 0.98 });
}

/** Checks the page as it stands, and with each of its tabs in front. */
async function expectFit({ page }: Lab, name: string): Promise<void> {
  await expect.poll(() => misfits(page), { message: name, timeout: 10_000 }).toEqual([]);
  for (const tab of (await page.getByRole("group", { name: "Panel shown" }).getByRole("button").all()).reverse()) {
    await tab.dispatchEvent("click");
    await expect
      .poll(() => misfits(page), { message: `${name}, ${await tab.innerText()}`, timeout: 10_000 })
      .toEqual([]);
  }
}

for (const [screen, viewport] of Object.entries(SCREENS)) {
  test.describe(`on a ${screen}`, () => {
    test.use({ viewport });
    test.beforeEach(async ({ lab, page }) => {
      await page.goto(lab.site);
      if (screen === "projector") await lab.press("Present");
    });

    test("pages of text, the sandbox and the monitor fit", async ({ lab, page }) => {
      const pages = {
        "": "laboratory",
        learn: "Learn",
        "learn/glossary": "Glossary",
        mine: "My cards",
        hardware: /equipment|Hardware/,
        nowhere: "No such page",
        sandbox: "Sandbox",
        monitor: "Monitor",
      };
      for (const [address, title] of Object.entries(pages)) {
        await page.goto(`${lab.site}#/${address}`);
        await expect(page.getByRole("heading", { level: 1, name: title })).toBeVisible();
        await expectFit(lab, `#/${address}`);
      }
      await page.getByRole("textbox", { name: "Hex" }).fill("85 01 80 00 10 21 00 09 00");
      await lab.press("Decode");
      await lab.ladder.getByRole("option").first().click();
      await expectFit(lab, "a capture");
    });

    test("cards fit, with their controls in view", async ({ lab, page }) => {
      for (const id of ["q781/1.5", "q782/3.17", "q783/2.3.3", "tcap/1.1"]) {
        await lab.open(id);
        await finish(lab);
        await lab
          .row(/^\w to \w/)
          .last()
          .dispatchEvent("click");
        await expectInView(lab.title, page.getByRole("group", { name: "Transport" }), lab.ladder);
        await expectFit(lab, id);
      }

      if (screen !== "laptop") await lab.press("Options");
      await expectFit(lab, "the options");
      await lab.press("Share");
      await expect(page.getByRole("button", { name: "Copy link" })).toBeEnabled();
      expect(await misfits(page)).toEqual([]);
      await page.goto(await page.getByRole("textbox", { name: "Link" }).inputValue());
      await expect(page.getByRole("navigation", { name: "Shared" })).toBeVisible();
      await expect(lab.ladder).toBeVisible();
      await expectFit(lab, "a shared card");

      await lab.open("q781/1.5");
      if (screen === "projector") await lab.press("Script");
      await lab.press("Add a step");
      await expectInView(
        page.getByRole("combobox", { name: "Step" }),
        page.getByRole("button", { name: "Add and run" }),
      );
      await expectFit(lab, "the builder");
    });

    test("lessons and cases fit, with the task and its controls in view", async ({ lab, page }) => {
      const controls = [page.locator(".task"), page.getByRole("group", { name: "Transport" }), lab.ladder];
      await page.goto(`${lab.site}#/learn/changeover`);
      await finish(lab);
      await expectInView(...controls);
      expect(await width(lab.ladder)).toBeGreaterThan(Math.min(viewport.width * 0.9, 560));
      await expectFit(lab, "a lesson");
      if (screen !== "laptop") {
        await lab.press("Read the lesson");
        await expect(page.getByRole("heading", { name: "Questions" })).toBeVisible();
        await expectFit(lab, "a lesson's text");
      }

      await page.goto(`${lab.site}#/learn/error-correction`);
      await page.getByRole("button", { name: "Task 3" }).click();
      await lab.press("FISU");
      await expectInView(...controls, page.getByRole("button", { name: "Send", exact: true }));
      await expectFit(lab, "a move by hand");

      await page.goto(`${lab.site}#/learn/fault/q781/1`);
      await page.locator(".trials button").first().click();
      await expectInView(...controls);
      await expectFit(lab, "a case");
    });
  });
}

test.describe("the panels", () => {
  test.use({ viewport: LAPTOP });

  test("give the script 14 lines and the ladder 60% of the height", async ({ lab, page }) => {
    for (const id of ["q781/1.5", "q782/3.17", "tcap/1.1"]) {
      await lab.open(id);
      expect(await height(lab.panel("Decode"))).toBeLessThan(70);
      await finish(lab);
      await lab
        .row(/^\w to \w/)
        .last()
        .dispatchEvent("click");
      await expect(page.getByRole("button", { name: "Octets", exact: true })).toBeVisible();
      const line = await lab.script.evaluate((script) => parseFloat(getComputedStyle(script).lineHeight));
      expect((await height(page.locator(".cm-scroller"))) / line, id).toBeGreaterThanOrEqual(14);
      expect(await height(lab.ladder), id).toBeGreaterThanOrEqual(0.6 * LAPTOP.height);
    }
  });

  test("are resized by mouse and keyboard, remembered, and reset", async ({ lab, page }) => {
    await lab.open("q781/1.5");
    const [script, decode] = [lab.panel("Script"), lab.panel("Decode")];
    const [usual, low] = [await width(script), await height(decode)];
    const grip = await box(page.getByRole("separator", { name: "Width of the script" }));
    await page.mouse.move(grip.x + grip.width / 2, grip.y + 50);
    await page.mouse.down();
    await page.mouse.move(grip.x + grip.width / 2 + 100, grip.y + 80, { steps: 3 });
    await page.mouse.up();
    await expect.poll(() => width(script)).toBeCloseTo(usual + 100, -1);
    await page.keyboard.press("ArrowRight");
    await expect.poll(() => width(script)).toBeGreaterThan(usual + 120);
    await expect(lab.status).toHaveText("Ready");
    await page.getByRole("separator", { name: "Height of Decode" }).press("ArrowUp");
    await expect.poll(() => height(decode)).toBeGreaterThan(low + 15);

    const chosen = await width(script);
    await page.reload();
    await lab.open("q781/1.1");
    expect(await width(script)).toBe(chosen);
    await lab.press("Reset layout");
    await expect.poll(() => width(script)).toBe(usual);
    await page.reload();
    expect([await width(script), await height(decode)]).toEqual([usual, low]);
  });

  test("are folded, with the library, and stay so", async ({ lab, page }) => {
    await lab.open("q781/1.5");
    const usual = await width(lab.ladder);
    for (const button of ["Fold Script", "Fold Decode", "Cards"]) await lab.press(button);
    await page.reload();
    await expect(lab.status).toHaveText("Ready");
    await expect(lab.script).toBeHidden();
    await expect(lab.library).toBeHidden();
    expect(await width(lab.ladder)).toBeGreaterThan(usual + 450);
    await expectFit(lab, "folded");
    await lab.press("Fold Script");
    await expect(lab.line("card q781/1.5")).toBeVisible();
  });

  test("are maximised while the run goes on, and restored", async ({ lab, page }) => {
    await lab.open("q782/3.17");
    for (const name of ["Ladder", "Network", "Point A"]) {
      await lab.press(`Maximise ${name}`);
      await expect(lab.script).toBeHidden();
      expect(await width(lab.panel(name))).toBeGreaterThan(1100);
      await page.keyboard.press("Escape");
      await expect(lab.script).toBeVisible();
    }
    await lab.press("Maximise Script");
    await lab.press("Step");
    await expect(lab.status).toHaveText(/^Paused/);
    await lab.press("Restore Script");
    await expect(lab.ladder).toBeVisible();
  });

  test("open with a stored layout that is damaged or of a later format", async ({ lab, page }) => {
    await page.addInitScript(() => {
      localStorage.setItem("ss7lab.layout.size.workbench-left", '{"version":1,"value":1e9}');
      localStorage.setItem("ss7lab.layout.size.workbench-right", "{");
      localStorage.setItem("ss7lab.layout.size.workbench-bottom", '{"version":2,"value":{}}');
      localStorage.setItem("ss7lab.layout.size.a:0;display:none;--b", '{"version":1,"value":20}');
    });
    await lab.open("q781/1.5");
    await expectInView(lab.ladder, lab.panel("Why"));
  });

  test("show the same time", async ({ lab, page }) => {
    await lab.open("q781/8.2");
    await expect(page.getByTitle("Virtual time")).toHaveText("0.000 ms");
    await finish(lab);
    await expect(lab.panel("Verdict")).toContainText(await page.getByTitle("Virtual time").innerText());
  });
});

test.describe("by touch", () => {
  test.use({ viewport: PHONE, hasTouch: true });

  test("a phone's menu, tabs and divider work", async ({ lab, page }) => {
    await page.goto(lab.site);
    await page.getByRole("button", { name: "Menu" }).tap();
    await page.getByRole("link", { name: "My cards" }).tap();
    await expect(lab.title).toHaveText("My cards");
    await expect(page.getByRole("navigation", { name: "Pages" })).toBeHidden();

    await lab.open("q781/1.5");
    await page.getByRole("button", { name: "Points", exact: true }).tap();
    await expect(lab.panel("Point A")).toBeVisible();
    await expect(lab.script).toBeHidden();
    await expectNothingSerious(page);

    // Last, because the browser takes a tap just after a swipe as stopping the swipe.
    const [usual, grip] = [await height(lab.ladder), await box(page.getByRole("separator"))];
    const screen = await page.context().newCDPSession(page);
    const finger = (down: number) => [{ x: 100, y: grip.y + grip.height / 2 + down }];
    await screen.send("Input.dispatchTouchEvent", { type: "touchStart", touchPoints: finger(0) });
    await screen.send("Input.dispatchTouchEvent", { type: "touchMove", touchPoints: finger(80) });
    await screen.send("Input.dispatchTouchEvent", { type: "touchEnd", touchPoints: [] });
    await expect.poll(() => height(lab.ladder)).toBeCloseTo(usual + 80, -1);
  });
});
