import { expectNothingSerious } from "./support/axe";
import { TRAFFIC } from "./support/cards";
import { expect, test } from "./support/fixtures";

for (const colorScheme of ["light", "dark"] as const) {
  test(`axe-core finds nothing serious in ${colorScheme}`, async ({ lab, page }) => {
    await page.emulateMedia({ colorScheme });
    await page.goto(lab.site);
    await lab.unfold("Field faults");
    await expect(lab.card("field/1")).toBeVisible();
    await lab.press("Keys");
    await expectNothingSerious(page);
    await page.keyboard.press("Escape");

    await lab.open("q781/1.5");
    await lab.runTo("Pass");
    await lab.panel("Point A").getByText("Settings").click();
    await expectNothingSerious(page);

    await lab.write(TRAFFIC.replace("fsn=0", "fsn=5"));
    await expect(lab.status).toHaveText("Ready");
    await lab.runTo("Fail");
    for (const view of ["Fields", "Tree", "Octets", "Line bits"]) {
      await lab.press(view);
      await expectNothingSerious(page);
    }

    await lab.write("nonsense here");
    await expect(lab.status).toHaveText("Script error");
    await expectNothingSerious(page);
  });

  test(`axe-core finds nothing serious in building and sharing, in ${colorScheme}`, async ({ lab, page }) => {
    await page.emulateMedia({ colorScheme });
    await lab.newCard(TRAFFIC);
    await lab.press("Add a step");
    await expect(lab.panel("Builder").getByLabel("Octets")).toBeVisible();
    await expectNothingSerious(page);
    await lab.press("Share");
    await expect(page.getByRole("button", { name: "Copy link" })).toBeEnabled();
    await expectNothingSerious(page);
    await lab.press("Add to set");
    await page.goto(`${lab.site}#/mine`);
    await expect(page.getByRole("button", { name: "Copy link" })).toBeEnabled();
    await expectNothingSerious(page);
    await page.goto(await page.getByRole("textbox", { name: "Link" }).inputValue());
    await expect(lab.status).toHaveText("Ready");
    await lab.press("Present");
    await expectNothingSerious(page);
  });
}

test("the chosen theme overrides the system's and is kept", async ({ lab, page }) => {
  await page.goto(lab.site);
  await lab.choose("Theme", "Dark");
  await page.reload();
  await expect(page.locator("html")).toHaveCSS("color-scheme", "dark");
});

test("at tablet width the library is a drawer, and nothing overflows", async ({ lab, page }) => {
  await page.setViewportSize({ width: 820, height: 1180 });
  await page.goto(lab.site);
  await lab.press("Cards");
  await lab.unfold("Q.781");
  await lab.card("q781/1.5").click();
  await expect(lab.library).toBeHidden();
  await lab.runTo("Pass");
  expect(await page.locator("main").evaluate((main) => main.scrollWidth - main.clientWidth)).toBe(0);
});
