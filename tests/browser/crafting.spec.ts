import type { Page } from "@playwright/test";

import { expectNothingSerious } from "./support/axe";
import { expect, test } from "./support/fixtures";
import type { Lab } from "./support/lab";

const UNTESTED = "Pass, but nothing was tested";

/** Returns a function that tells how often a mouse button or a key has gone down since. */
async function counted(page: Page): Promise<() => Promise<{ clicks: number; keys: number }>> {
  const counts = await page.evaluateHandle(() => {
    const counts = { clicks: 0, keys: 0 };
    addEventListener("mousedown", () => counts.clicks++, true);
    addEventListener("keydown", () => counts.keys++, true);
    return counts;
  });
  return () => counts.jsonValue();
}

async function pick(lab: Lab, name: string, line: string): Promise<void> {
  await lab.page.getByRole("dialog").getByRole("button", { name, exact: true }).click();
  await expect(lab.panel("Ladder").locator(".strip")).toHaveAttribute("aria-busy", "false");
  await expect(lab.page.locator(".editor, .free pre").filter({ hasText: line }).first()).toBeAttached();
}

async function send(lab: Lab, from: string, name: string, line = `${from} -> ${from === "A" ? "B" : "A"} ${name}`) {
  await lab.press(`Send from ${from} to ${from === "A" ? "B" : "A"}`);
  await pick(lab, name, line);
}

/** From one point's line to the other's, at this height in the window. */
async function drag(lab: Lab, from: string, to: string, y: number): Promise<void> {
  const x = async (point: string) => {
    const head = await lab.ladder.locator(".heads text", { hasText: new RegExp(`^${point}`) }).boundingBox();
    return (head?.x ?? 0) + (head?.width ?? 0) / 2;
  };
  await lab.page.mouse.move(await x(from), y);
  await lab.page.mouse.down();
  await lab.page.mouse.move(await x(to), y, { steps: 3 });
  await lab.page.mouse.up();
}

async function foot(lab: Lab): Promise<number> {
  const box = await lab.ladder.boundingBox();
  return (box?.y ?? 0) + (box?.height ?? 0) - 20;
}

test("eight messages take sixteen clicks, and the card keeps its roles", async ({ lab, page }) => {
  await lab.startCard("Both ends", "MTP level 2");
  const count = await counted(page);
  for (const name of ["SIO", "SIN", "FISU", "MSU"]) {
    for (const from of ["A", "B"]) await send(lab, from, name);
  }
  expect(await count()).toEqual({ clicks: 16, keys: 0 });
  await page.reload();
  await expect(lab.title).toHaveText("Both ends");
  await lab.runTo(UNTESTED);
  await expect(lab.line("->")).toHaveCount(8);
});

test("a drag sends a message where it is drawn, and the stack answers", async ({ lab, page }) => {
  await lab.newCard('card t "Drawn"\nlevel 2\ngiven in-service\n');
  await expect(lab.row(/Given in-service/)).toBeVisible();
  await drag(lab, "B", "A", await foot(lab));
  await expectNothingSerious(page);
  await pick(lab, "MSU", "A -> B FISU bsn=0");
  await expect(lab.status).toHaveText("Pass");
  const given = await lab.row(/Given/).boundingBox();
  await drag(lab, "B", "A", (given?.y ?? 0) + 8);
  await pick(lab, "FISU", "B -> A FISU");
  await expect(lab.script).toContainText(/in-service\s*B -> A FISU\s*B -> A MSU/);
});

test("a TCAP query and its result take six clicks and no key", async ({ lab, page }) => {
  await lab.startCard("Query", "TCAP");
  const count = await counted(page);
  await send(lab, "A", "TC-INVOKE", "A: TC-INVOKE");
  await send(lab, "A", "TC-BEGIN", "A -> B BEGIN + invoke id=1");
  await send(lab, "B", "END + result-l", "A reports TC-RESULT-L id=1");
  expect(await count()).toEqual({ clicks: 6, keys: 0 });
  await expect(lab.status).toHaveText("Pass");

  await lab.row(/^B to A: END/).click();
  await lab.press("Edit");
  await lab.choose("Element 1", "IA5");
  await lab.press("Change and run");
  await expect(lab.line("B -> A END + result-l param=\"IA5 'hello'\"")).toBeVisible();
  await expect(lab.status).toHaveText(/^Paused/);
  await lab.runTo("Pass");
});

test("an arrow's bits are changed, and it is moved, removed and brought back by keyboard", async ({ lab, page }) => {
  await lab.newCard('card t "Edited"\nlevel 2\nrole A script\nB -> A FISU\nB -> A SIB\n');
  await lab.runTo(UNTESTED);
  await lab.row(/^B to A: FISU/).click();
  await lab.press("Edit bits");
  await lab.press("Octet 2, bit 1: FSN");
  await expect(lab.line("B -> A FISU fsn=126")).toBeVisible();
  await expect(lab.selectedRow).toHaveAccessibleName(/FSN 126/);
  await lab.ladder.press("Alt+ArrowDown");
  await expect(lab.script).toContainText(/SIB\s*B -> A FISU/);
  await expect(page.getByRole("group", { name: "Line 5" })).toBeVisible();
  await lab.ladder.press("Delete");
  await expect(lab.script).not.toContainText("FISU");
  await lab.ladder.press("ControlOrMeta+z");
  await expect(lab.script).toContainText(/SIB\s*B -> A FISU fsn=126/);

  await page.getByRole("button", { name: "Send from A to B" }).press("Enter");
  await expect(page.getByRole("dialog").getByRole("button").first()).toBeFocused();
  await page.keyboard.press("Enter");
  await expect(lab.line("A -> B")).toBeVisible();
  await expect(page.getByRole("button", { name: "Send from A to B" })).toBeFocused();
});

test("a role and a setting chosen on one's own card are written into it", async ({ lab, page }) => {
  await lab.startCard("Cast", "MTP level 2");
  await lab.choose("Role of B", "stack");
  await expect(lab.line("role B stack")).toBeVisible();
  await page.getByText("Settings").first().click();
  const setting = page.getByLabel("mtp2.t2 of A");
  await setting.fill("6s");
  await setting.press("Enter");
  await expect(lab.line("set A mtp2.t2=6s")).toBeVisible();
  await setting.fill("");
  await setting.press("Enter");
  await expect(lab.script).not.toContainText("mtp2.t2");
});

test("free play leaves the card alone, and is saved with the stack's answers", async ({ lab }) => {
  await lab.open("q781/1.21");
  for (let step = 0; step < 7; step++) await lab.press("Step");
  await expect(lab.selectedRow).toHaveAccessibleName(/^A to B: SIO/);
  await lab.press("Take over");
  await send(lab, "B", "SIN", "A -> B SIE");
  await lab.press("Next timer");
  await expect(lab.panel("Ladder")).toContainText("A's T4 has run out");
  await lab.press("Back to the card");
  await expect(lab.selectedRow).toHaveAccessibleName(/^A to B: SIO/);
  await expect(lab.panel("Script")).not.toContainText("edited");

  await lab.press("Take over");
  await send(lab, "B", "SIO", "A -> B SIE");
  await lab.press("Next timer");
  await expect(lab.panel("Ladder")).toContainText("A's T3 has run out");
  await lab.press("Save as card");
  await expect(lab.title).toHaveText("Free play: Emergency at both ends");
  await expect(lab.line("A -> B SIOS  after")).toBeVisible();
  await lab.runTo("Pass");
});

test("a legal move in an exercise is called legal, played out and taken back", async ({ lab, page }) => {
  await lab.openWith('card t "T"\nlevel 2\nA: start\nB: start\nB -> A SIO\nA -> B SIO\nA -> B SIN\n');
  await expect(lab.row(/FISU/)).toHaveCount(0);
  await lab.choose("Role of A", "hand");
  const hand = lab.panel("Your move");
  await hand.getByRole("button", { name: "SIO", exact: true }).click();
  await expect(hand).toContainText("1 of 2 moves");
  await hand.getByRole("button", { name: "SIE", exact: true }).click();
  await expect(hand).toContainText("SIE is legal here");
  await lab.press("Play it out");
  await expect(lab.row(/^A to B: SIE/)).toBeVisible();
  await expectNothingSerious(page);
  await lab.press("Back to the card");
  await hand.getByRole("button", { name: "SIN", exact: true }).click();
  await expect(hand).toContainText("None was wrong");
});

test("a typing mistake keeps the last good ladder, dimmed", async ({ lab }) => {
  await lab.open("q781/1.21");
  await lab.runTo("Pass");
  await lab.write('card t "T"\nlevel 2\nA -> B SIX\n');
  await expect(lab.panel("Ladder")).toContainText("the last run that had no errors");
  await expect(lab.row(/SIE/).first()).toBeVisible();
  await expect(lab.ladder).toHaveCSS("opacity", "0.4");
  await expect(lab.panel("Verdict")).toHaveCount(0);
});
