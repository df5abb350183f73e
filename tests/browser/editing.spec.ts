import { ALIGNMENT, TRAFFIC } from "./support/cards";
import { expect, test } from "./support/fixtures";

test("a card edited into failing shows expected beside received", async ({ lab }) => {
  await lab.openWith(TRAFFIC);
  await lab.runTo("Pass");
  await lab.write(TRAFFIC.replace("fsn=0", "fsn=5"));
  await expect(lab.status).toHaveText("Ready");
  await lab.runTo("Fail");
  await expect(lab.panel("Verdict")).toContainText("Line 5");
  await expect(lab.line("fsn=5")).toHaveClass(/line-failed/);
  await expect(lab.row(/^Failure/)).toHaveAccessibleName(/Expected fsn = 5, received fsn = 0/i);
  await expect(lab.panel("Decode").getByRole("button", { name: /^FSN/ })).toContainText("≠ expected");
  await expect(lab.card("q781/1.5")).toHaveAccessibleName(/^Fail.*edited/);
});

test("a script error is shown with its place and a suggestion", async ({ lab, page }) => {
  await lab.openWith(ALIGNMENT.replace("A: start", "A: strat"));
  await expect(lab.status).toHaveText("Script error");
  await expect(page.getByRole("alert")).toContainText(/Line 6, column 4.*start/);
  await expect(lab.script.locator(".cm-lintRange-error")).toHaveText("strat");

  await lab.press("Line 6, column 4");
  await page.keyboard.press("Shift+End");
  await page.keyboard.insertText("start");
  await expect(lab.status).toHaveText("Ready");
  await lab.runTo("Pass");
});

test("the engine completes what is being typed", async ({ lab, page }) => {
  await lab.openWith(`${TRAFFIC}B -> A `);
  await page.keyboard.type("SIP");
  await page.getByRole("listbox", { name: "Completions" }).getByRole("option", { name: /^SIPO/ }).click();
  await expect(lab.script.locator(".cm-line").last()).toHaveText("B -> A SIPO");
});

test("both points can be scripted", async ({ lab }) => {
  await lab.openWith(`card test/both "Both"\nlevel 2\nA -> B SIPO\nB -> A MSU fsn=9\nA -> B SIB\n`);
  await lab.runTo("Fail");
  await lab.choose("Role of A", "script");
  await expect(lab.status).toHaveText("Ready");
  await lab.runTo("Pass, but nothing was tested");
  for (const sent of [/^A to B: SIPO/, /^B to A: MSU.*FSN 9/, /^A to B: SIB/]) {
    await expect(lab.row(sent)).toBeVisible();
  }
});

test("a setting outside its range is marked, and the card catches it", async ({ lab, page }) => {
  await lab.openWith(ALIGNMENT);
  await lab.panel("Point A").getByText("Settings").click();
  const setting = page.getByRole("textbox", { name: "mtp2.t4n of A" });
  await setting.fill("3s");
  await setting.press("Enter");
  await expect(lab.panel("Point A")).toContainText("Outside the legal");
  await lab.runTo("Fail");
  await expect(lab.row(/^Failure/)).toHaveAccessibleName(/7\.500 s at the earliest.*4\.\d+ s too early/);

  await setting.fill("soon");
  await setting.press("Enter");
  await expect(page.getByRole("alert")).toContainText("soon");
  await lab.press("Clear choices");
  await expect(lab.status).toHaveText("Ready");
  await lab.runTo("Pass");
});

test("a card fails under a defect that it is written to catch", async ({ lab, page }) => {
  await lab.open("q781/1.5");
  const caught = page.locator('optgroup[label="This card catches"] option').first();
  await lab.choose("Defect", (await caught.textContent()) ?? "");
  await lab.runTo("Fail");
  await lab.choose("Defect", "none");
  await expect(lab.status).toHaveText("Ready");
  await lab.runTo("Pass");
});

test("markup in a title or a note stays text", async ({ lab, page }) => {
  const markup = "<img src=x onerror=alert(1)><b>bold</b>";
  await lab.openWith(`card test/m "${markup}"\npurpose "${markup}"\nlevel 2\nnote "${markup}"\n`);
  await lab.runTo("Pass, but nothing was tested");
  await expect(page.getByRole("heading", { level: 1 })).toHaveText(`1.5 ${markup}`);
  await expect(lab.row(markup)).toContainText("<img");
  await expect(page.locator("main").locator("img[src=x], b")).toHaveCount(0);
});
