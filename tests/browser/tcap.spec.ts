import { expect, test } from "./support/fixtures";

const WAITING = `card test/tcap "Waiting"
level tcap
A: TC-INVOKE id=7 class=3 op=121 timeout=5s param="[0] 'abc'"
A: TC-BEGIN
A -> B BEGIN + invoke id=7
B -> A CONTINUE otid=0b0b
       + result-nl id=7
A reports TC-CONTINUE
A reports TC-RESULT-NL id=7
wait 1s
`;

test("a dialogue shows as primitives, tables and a tree that selects octets", async ({ lab, page }) => {
  await lab.openWith(WAITING);
  await lab.runTo("Pass");
  await expect(lab.row(/^A: TC-INVOKE/)).toBeAttached();
  await expect(lab.row(/TR-BEGIN req/)).toBeAttached();
  await expect(lab.row(/^A reports TC-RESULT-NL/)).toBeAttached();
  const point = lab.panel("Point A");
  await expect(point.getByRole("table", { name: "Transactions" })).toContainText(/active\s*00010001\s*0b0b/);
  await expect(point.getByRole("table", { name: "Invocations" })).toContainText(/operation sent\s*Tinv 3\.9/);

  await lab.row(/^A to B: BEGIN/).click();
  const lit = lab.panel("Decode").locator(".dump .lit");
  for (const [piece, octets] of [
    ["Tag of Parameter", ["80"]],
    ["Length of Parameter", ["03"]],
    ["Contents of Parameter", ["61", "62", "63"]],
  ] as const) {
    await page.getByRole("button", { name: piece }).click();
    await expect(lit).toHaveText([...octets]);
  }
  await lab.panel("Decode").locator(".dump").getByText("48", { exact: true }).first().click();
  await expect(page.getByRole("button", { name: "Tag of OTID" })).toHaveAttribute("aria-pressed", "true");
});

test("damaged BER is decoded as far as it goes, with the offset and the cause", async ({ lab }) => {
  await lab.open("tcap/3.3");
  await lab.runTo("Pass");
  await lab
    .row(/^B to A: BEGIN/)
    .first()
    .click();
  await expect(lab.panel("Decode")).toContainText("At offset 1 of the TCAP message, a length says 99");
  await expect(lab.panel("Decode").getByRole("button", { name: /^OTID.*0b01/ })).toBeVisible();
});
