import { readFile } from "node:fs/promises";

import { expectNothingSerious } from "./support/axe";
import { expect, test } from "./support/fixtures";

test("a card is run under a legal difference, and under a mixture", async ({ lab, page }) => {
  await lab.open("q781/1.5");
  await lab.choose("Speed", "Instant");
  await lab.choose("Legal difference", "mtp2-t4n-longest");
  await lab.runTo("Pass");
  await expect(lab.panel("Verdict")).toContainText("9.50");
  await lab.choose("Legal difference", "mixture");
  await expect(page.getByText(/^Seed 0: [1-9]\d* differences$/)).toBeVisible();
  await lab.press("Draw again");
  await expect(page.getByText(/^Seed 1: /)).toBeVisible();
  await lab.runTo("Pass");
});

test("a card that tests nothing says so, and a harmless mistake is a warning", async ({ lab, page }) => {
  await lab.openWith('card mine "Empty"\nlevel 2\ncatches t7-never-startd\nwait 1s\n');
  await expect(page.getByRole("note", { name: "Warnings" })).toContainText("did you mean `t7-never-started`?");
  await lab.choose("Speed", "Instant");
  await lab.runTo("Pass, but nothing was tested");
  await expect(lab.card("q781/1.5").getByRole("img")).toHaveAccessibleName("Not run");
});

test("a profile is filled in, kept, used, saved and opened again", async ({ lab, page }) => {
  await page.goto(`${lab.site}#/hardware`);
  const profile = lab.panel("Equipment profile");
  const code = profile.getByLabel("Its point code");
  const run = page.getByRole("button", { name: "Run on virtual links" });
  await profile.getByLabel("Name of the profile").fill("Rack <4>");
  await profile.getByText("Addresses", { exact: true }).click();
  await code.fill("2-100-9");
  await code.press("Enter");
  await expect(profile.getByRole("alert")).toContainText('"2-100-9" is not a value');
  await expect(run).toBeDisabled();
  await code.fill("2-100-3");
  await code.press("Enter");
  await profile.getByText("What it can do").click();
  await profile.getByText("Tick them in a list").first().click();
  await profile.getByRole("checkbox", { name: "set-lpo" }).click();
  await expect(profile.getByLabel("Commands")).toHaveValue("!set-lpo");
  await expectNothingSerious(page);

  await page.reload();
  await expect(page.getByText("With the profile “Rack <4>”.")).toBeVisible();
  await page.getByRole("combobox", { name: "Cards to run" }).selectOption({ index: 1 });
  await run.click();
  await expect(page.getByRole("listitem", { name: "q781/1.10" })).toContainText("must take the order `set-lpo`");
  const report = await readFile(await (await lab.download("Download the report")).path(), "utf8");
  expect(report).toContain("Equipment profile: Rack &lt;4&gt;");

  const file = await (await lab.download("Save")).path();
  expect(await readFile(file, "utf8")).toBe('profile 1 "Rack <4>"\nmtp3.pc=2-100-3\nequipment.commands=!set-lpo\n');
  await lab.press("Clear");
  await expect(code).toHaveValue("");
  await profile.getByLabel("Profile file").setInputFiles(file);
  await expect(code).toHaveValue("2-100-3");
  const card = { name: "a.card", mimeType: "text/plain", buffer: Buffer.from("card x\nlevel 2\n") };
  await profile.getByLabel("Profile file").setInputFiles(card);
  await expect(profile.getByRole("alert")).toContainText("this is not a profile");
  await expect(code).toHaveValue("2-100-3");
});
