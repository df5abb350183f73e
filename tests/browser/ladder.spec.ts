import { TRAFFIC } from "./support/cards";
import { expect, test } from "./support/fixtures";

test("line, arrow and decode select one another", async ({ lab }) => {
  await lab.openWith(TRAFFIC);
  await lab.runTo("Pass");

  await lab.row(/^A to B: MSU/).click();
  await expect(lab.line("A -> B MSU")).toHaveClass(/line-selected/);
  await expect(lab.panel("Decode")).toContainText("MSU from A");
  await expect(lab.panel("Why")).toContainText("Q.703");

  await lab.line("B -> A FISU").click();
  await expect(lab.selectedRow).toHaveAccessibleName(/^B to A: FISU/);
  await expect(lab.panel("Decode")).toContainText("FISU from B");
});

test("a unit is decoded four ways, and a chosen field is marked in each", async ({ lab }) => {
  await lab.openWith(`card test/u "U"\nlevel 2\ngiven out-of-service\nA -> B SIOS\n`);
  await lab.runTo("Pass");
  const decode = lab.panel("Decode");
  await decode.getByRole("button", { name: /^FSN 1111111 127/ }).click();
  await expect(decode).toContainText(/FSN: .*sequence number/i);

  await lab.press("Tree");
  await expect(decode.getByRole("button", { name: /^FSN/, pressed: true })).toContainText("octet 2, bits 1–7");

  await lab.press("Octets");
  await expect(decode.locator(".hex")).toHaveText(["ff", "ff", "01", "03", /../, /../]);
  await expect(decode.locator(".lit")).toHaveCount(7);

  // The unit opens with seventeen ones, which take three inserted zeros.
  await lab.press("Line bits");
  const bits = await decode.locator(".line-bits .raw").allTextContents();
  expect(bits.join("")).toMatch(/^01111110(111110){3}110.*01111110$/);
  expect(await decode.locator(".line-bits .inserted").count()).toBeGreaterThanOrEqual(3);
});

test("a long ladder holds only the rows near the view", async ({ lab }) => {
  await lab.openWith(
    `card test/long "Long"\nlevel 2\ngiven out-of-service\nnote "First"\n` +
      `repeat 500 {\nB -> A SIO\nB -> A SIN\n}\nnote "Last"\n`,
  );
  await lab.runTo("Pass, but nothing was tested");
  await expect(lab.row("Last")).toBeInViewport();
  expect(await lab.ladder.getByRole("option").count()).toBeLessThan(200);

  await lab.ladder.evaluate((ladder) => {
    ladder.scrollTo(0, 0);
  });
  await expect(lab.row("First")).toBeInViewport();
  await expect(lab.row("Last")).toHaveCount(0);
});
