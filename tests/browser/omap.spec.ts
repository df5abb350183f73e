import { expectNothingSerious } from "./support/axe";
import { expect, test } from "./support/fixtures";
import type { Lab } from "./support/lab";

/** Gives one of the routing commands by its form. */
async function order(lab: Lab, command: string, point: string, values: Record<string, string> = {}): Promise<void> {
  await lab.press(command);
  await lab.choose("Point", point);
  for (const [name, value] of Object.entries(values)) {
    await lab.panel("Actions").getByRole("combobox", { name, exact: true }).first().fill(value);
  }
  await lab.press("Do it");
}

test("a spoilt routing table shows on the map as a loop or a dead end", async ({ lab, page }) => {
  await page.goto(`${lab.site}#/sandbox`);
  await expect(lab.status).toHaveText("Running");
  await lab.choose("Network", "Configuration D");
  await expect(lab.panel("Network").getByLabel(/, code /)).toHaveCount(6);
  await lab.press("Change and test routes");
  const [map, found] = [lab.panel("Network"), page.getByRole("note", { name: "Routing test" })];

  await order(lab, "mrvt", "F", { dest: "E" });
  await expect(found).toContainText("MRVT from F to E: success");
  await expect(map.locator(".hop")).toHaveCount(7);
  await expect(map.locator(".hop.faulty")).toHaveCount(0);

  await order(lab, "modify-route", "C", { dest: "E", via: "A" });
  await order(lab, "mrvt", "F", { dest: "E" });
  await expect(found).toContainText("MRVT from F to E: partial success (loop)");
  await expect(found).toContainText("Loop: A → B → C → A");
  await expect(found).toContainText("Loop: A → C → A");
  await expect(map.locator(".hop.faulty")).toHaveCount(4);
  await expectNothingSerious(page);

  await order(lab, "delete-route", "C", { dest: "E" });
  await expect(found).toHaveCount(0);
  await order(lab, "mrvt", "F", { dest: "E" });
  await expect(found).toContainText("Dead end at C: unknown destination");
  await expect(map.locator(".dead-end")).toHaveCount(1);
});

test("a card shows its MRVT on the ladder, in the decoder and on the map", async ({ lab, page }) => {
  await lab.open("omap/1.3");
  await lab.runTo("Pass");
  await expect(page.getByRole("note", { name: "Routing test" })).toContainText("Loop: B → C → D → B");
  await lab.row(/^C to D: .*MRVT/).click();
  await expect(lab.panel("Why")).toContainText("Q.795");
});
