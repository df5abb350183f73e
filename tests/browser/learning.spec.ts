import type { Page } from "@playwright/test";

import { expectNothingSerious } from "./support/axe";
import { expect, test } from "./support/fixtures";
import type { Lab } from "./support/lab";

const hand = (lab: Lab) => lab.panel("Your move");

async function move(lab: Lab, name: string, feedback: string | RegExp): Promise<void> {
  await hand(lab).getByRole("button", { name, exact: true }).click();
  await expect(hand(lab).locator(".feedback")).toContainText(feedback);
}

/** Presses Tab until the button has the focus, and then Enter. */
async function pressByKeys(page: Page, name: string | RegExp): Promise<void> {
  const button = page.getByRole("button", { name, exact: true });
  await expect(button).toBeVisible();
  for (let tabs = 0; !(await button.evaluate((it) => it === document.activeElement)); tabs++) {
    expect(tabs).toBeLessThan(150);
    await page.keyboard.press("Tab");
  }
  await page.keyboard.press("Enter");
}

test("a point is played by hand, with wrong moves explained and hints", async ({ lab }) => {
  await lab.open("q781/1.2");
  await lab.choose("Role of A", "hand");
  await expect(hand(lab)).toContainText("0 of 4 moves made");
  await expect(lab.script).toBeHidden();
  await move(lab, "SIOS", "Right");
  await move(lab, "SIN", "Not SIN");
  await lab.press("Run");
  await expect(lab.status).toHaveText("Your move");
  await expect(lab.row(/SIO\b/)).toHaveCount(0);
  for (const hint of ["Hint", "Another hint", "Show the answer"]) await lab.press(hint);
  await expect(hand(lab)).toContainText("Send SIO");
  await move(lab, "SIO", "Right");
  await move(lab, "SIOS", "too early");
  await move(lab, "Let time pass", "Right");
  await move(lab, "SIOS", "T2");
  await expect(lab.status).toHaveText("Pass");
  await expect(hand(lab)).toContainText("2 tries were wrong");
  await lab.press("Play again");
  await expect(hand(lab)).toContainText("0 of 4 moves made");
  await lab.choose("Role of A", "stack");
  await expect(lab.script).toBeVisible();
});

test("key fields are asked for and judged", async ({ lab, page }) => {
  await page.goto(`${lab.site}#/learn/error-correction`);
  await page.getByRole("button", { name: "Task 3" }).click();
  await move(lab, "FISU", "key fields");
  const bsn = page.getByRole("textbox", { name: "bsn" });
  await expect(bsn).toBeFocused();
  await bsn.fill("7");
  await move(lab, "Send", "bsn=7 is not");
  await bsn.fill("0");
  await move(lab, "Send", "Right");
});

test("a lesson is finished by keyboard alone, and progress is kept", async ({ lab, page }) => {
  await page.goto(`${lab.site}#/learn/alignment`);
  await expect(lab.status).toHaveText("Ready");
  await page.keyboard.press("Shift+ArrowRight");
  await pressByKeys(page, "Next task");
  for (const [made, name] of ["SIOS", "SIO", "SIN", "Let time pass", "FISU"].entries()) {
    await expect(hand(lab)).toContainText(`${made} of 5 moves made`);
    await pressByKeys(page, name);
  }
  await pressByKeys(page, "Next task");
  await expect(lab.status).toHaveText("Ready");
  await page.keyboard.press("Shift+ArrowRight");
  await expect(lab.status).toHaveText("Fail");
  await pressByKeys(page, "It sends SIO for ever");
  await expect(page.getByText("No. Every wait has a timer")).toBeVisible();
  await expect(page.getByText("3 of 5 parts done")).toBeVisible();
  await pressByKeys(page, /until T2 runs out/);
  await pressByKeys(page, /counts the damaged units/);
  await expect(page.getByText("5 of 5 parts done")).toBeVisible();

  await page.goto(`${lab.site}#/learn`);
  await page.reload();
  await expect(page.getByText(/^1 of \d+ lessons finished/)).toBeVisible();
});

test("a task asks for a row to be selected", async ({ lab, page }) => {
  await page.goto(`${lab.site}#/learn/signal-units`);
  await page.getByRole("button", { name: "Task 2" }).click();
  await expect(lab.status).toHaveText("Pass");
  await lab.row(/MSU/).first().click();
  await expect(page.getByText("Not that one")).toBeVisible();
  await lab
    .row(/FISU.*BSN 0/)
    .first()
    .click();
  await expect(page.getByText("Done. It is an ordinary FISU")).toBeVisible();
});

test("every lesson runs in the page", async ({ lab, page }) => {
  await page.goto(`${lab.site}#/learn`);
  await page.getByRole("link", { name: /^Begin/ }).click();
  for (let number = 1; number <= 14; number++) {
    await expect(page.getByText(`Lesson ${number} of 14`)).toBeVisible();
    await expect(lab.status).toHaveText("Ready");
    await page.keyboard.press("Shift+ArrowRight");
    await expect(page.getByText(/^Done\./)).toBeVisible();
    await page.getByRole("link", { name: /^(Next:|Back to the course)/ }).click();
  }
  await expect(page).toHaveTitle("Learn · SS7 Lab");
  await page.goto(`${lab.site}#/learn/fault/q781/0`);
  await expect(page.getByRole("heading", { name: "No such lesson or case" })).toBeVisible();
});

test("a fault is found, and the answer shows what gave it away", async ({ lab, page }) => {
  await page.goto(`${lab.site}#/learn/fault/q781/1`);
  const trials = page.locator(".trials button");
  await expect(trials.first()).toBeVisible();
  for (const trial of await trials.all()) {
    await trial.click();
    await expect(trial).toContainText(/(Pass|Fail)$/);
  }
  await expect(trials.filter({ hasText: /Fail$/ }).first()).toBeVisible();
  await expect(page.getByRole("combobox", { name: "Defect" })).toHaveCount(0);
  await expect(page.getByText("What gave it away")).toBeHidden();

  const comments = [];
  for (const suspect of await page.locator(".quiz button").all()) {
    await suspect.click();
    await expect(suspect).toHaveAttribute("aria-pressed", "true");
    comments.push(await page.locator(".quiz .feedback").innerText());
  }
  expect(comments.filter((comment) => comment.startsWith("Right."))).toHaveLength(1);
  await expect(page.getByText(/^Card q781\/\S+ gave it away/)).toBeVisible();
  await expect(lab.selectedRow).toHaveAccessibleName(/expected/i);
  await page.goto(`${lab.site}#/learn`);
  await expect(page.getByRole("link", { name: /Level 2/ }).getByText(/^1 of \d+ cases solved/)).toBeVisible();
  await lab.press("Cards");
  await lab.unfold("Q.781");
  await expect(lab.library.locator(".sign.fail")).toHaveCount(0);
});

test("the glossary is searched, and abbreviations explain themselves", async ({ lab, page }) => {
  await page.goto(`${lab.site}#/learn/glossary`);
  await page.getByRole("searchbox", { name: "Search the glossary" }).fill("fill-in");
  await expect(page.getByRole("term")).toHaveText(["FISU"]);

  await lab.open("q781/8.2");
  await page.locator(".purpose abbr", { hasText: "FIB" }).focus();
  await expect(page.getByRole("tooltip")).toContainText("Forward indicator bit");
  await page.keyboard.press("Escape");
  await expect(page.getByRole("tooltip")).toBeHidden();
});

test("state diagrams light up as the run moves", async ({ lab, page }) => {
  const diagram = (name: string) => page.getByRole("img", { name, exact: true });
  await lab.open("q781/1.2");
  await lab.panel("Point A").getByText("State diagrams").click();
  await expect(diagram("Link state of A: out of service")).toBeVisible();
  for (let step = 0; step < 3; step++) await lab.press("Step");
  await expect(diagram("Alignment of A: not aligned").locator(".state.now")).toHaveText("not aligned");
  await expect(diagram("Link state of A: initial alignment").locator(".transition.now")).toContainText("start");

  await page.goto(`${lab.site}#/learn/operations`);
  await expect(diagram("Transaction of A: idle")).toBeVisible();
  for (let step = 0; step < 3; step++) await lab.press("Step");
  await expect(diagram("Transaction of A: init sent")).toBeVisible();
  await expect(diagram("Invocation of A: operation sent")).toBeVisible();
});

for (const colorScheme of ["light", "dark"] as const) {
  test(`axe-core finds nothing serious on the Learn pages in ${colorScheme}`, async ({ lab, page }) => {
    await page.emulateMedia({ colorScheme });
    await page.goto(`${lab.site}#/learn`);
    await expect(page.getByRole("link", { name: /^Begin/ })).toBeVisible();
    await expectNothingSerious(page);

    await page.getByRole("link", { name: "Glossary" }).click();
    await page.getByRole("searchbox", { name: "Search the glossary" }).fill("changeover");
    await page.locator("dd abbr").first().hover();
    await expectNothingSerious(page);

    await page.goto(`${lab.site}#/learn/error-correction`);
    await page.getByRole("button", { name: "Task 3" }).click();
    await lab.press("Every MSU is sent twice");
    await move(lab, "SIO", "Not SIO");
    await move(lab, "FISU", "key fields");
    await lab.press("Hint");
    await expectNothingSerious(page);

    await page.goto(`${lab.site}#/learn/fault/q781/1`);
    await page.locator(".trials button").first().click();
    await expect(lab.status).toHaveText(/Pass|Fail/);
    await expectNothingSerious(page);
  });
}
