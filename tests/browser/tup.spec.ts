import type { Locator } from "@playwright/test";

import { expectNothingSerious } from "./support/axe";
import { expect, test } from "./support/fixtures";
import type { Lab } from "./support/lab";

function telephone(lab: Lab, number: string): Locator {
  return lab.page.getByRole("group", { name: `Telephone ${number}` });
}

/** The cells of a circuit's row: its state at A, its number, and its state at B. */
function circuit(lab: Lab, cic: number): Locator {
  return lab.page.getByRole("table", { name: "Circuits" }).getByRole("row").nth(cic).locator("td, th");
}

/** Runs to a breakpoint on the first line that has this text. */
async function runUntil(lab: Lab, text: string): Promise<void> {
  // The editor draws only the lines near its view.
  await lab.script.press("ControlOrMeta+End");
  await lab.line(text).first().click();
  await lab.page.keyboard.press("F9");
  await lab.choose("Speed", "Instant");
  await lab.press("Run");
}

test("the telephones and the circuit follow a call", async ({ lab, page }) => {
  await lab.open("q783/2.1.1");
  await expect(telephone(lab, "1001")).toContainText("on hook");

  await runUntil(lab, "hears=ringing-tone");
  await expect(telephone(lab, "1001")).toContainText("hears ringing tone");
  await expect(telephone(lab, "2001")).toContainText("bell rings");
  await expect(circuit(lab, 7)).toHaveText(["awaiting answer", "7ringing tone", "ringing"]);

  await runUntil(lab, "speech=yes");
  await expect(telephone(lab, "1001")).toContainText("hears speech");
  await expect(telephone(lab, "2001")).toContainText("hears speech");

  await expectNothingSerious(page);

  await lab.runTo("Pass");
  await expect(circuit(lab, 7).first()).toHaveText("idle");
});

test("blocking shows at both ends, on the circuits named", async ({ lab }) => {
  await lab.openWith(
    'card mine/1 "Blocking"\nlevel tup\nrole B stack\nB: block-group 2 range=1 cause=hardware\nwait 1s\n',
  );
  await expect(telephone(lab, "1001")).toBeVisible();
  await lab.runTo("Pass, but nothing was tested");
  await expect(circuit(lab, 3)).toHaveText(["blocked by B (hardware)", "3", "blocked by B (hardware)"]);
  await expect(circuit(lab, 4)).toHaveText(["idle", "4", "idle"]);
});

test("an IAM is decoded and explained", async ({ lab }) => {
  await lab.open("q783/6.1.3");
  await runUntil(lab, "COT cic=");
  await lab
    .row(/IAM.*CIC 1/)
    .first()
    .click();
  for (const text of ["2001 ST", "one satellite hop", "check on this circuit"]) {
    await expect(lab.panel("Decode")).toContainText(text);
  }
  await expect(lab.panel("Why")).toContainText("A seizes circuit 1");
});

test("calls are placed, cleared and blocked by hand, and the run becomes a card", async ({ lab, page }) => {
  const press = (number: string, name: string) => telephone(lab, number).getByRole("button", { name }).click();
  await page.goto(`${lab.site}#/sandbox`);
  await lab.choose("Level", "Level TUP");
  await lab.press("Block circuit 1 at C");
  await expect(circuit(lab, 1).first()).toHaveText("blocked by C");

  await press("1001", "Call 2001");
  await press("2001", "Answer");
  await expect(telephone(lab, "1001")).toContainText("hears speech");
  await expect(circuit(lab, 3)).toHaveText(["answered", "3speech", "answered"]);
  await press("1002", "Call 2001");
  await expect(telephone(lab, "1002")).toContainText("hears busy tone");

  await expectNothingSerious(page);
  await press("1001", "Hang up");
  await expect(circuit(lab, 3)).toHaveText(["idle", "3", "idle"]);

  await lab.press("Save as card");
  await expect(page.getByRole("dialog")).toContainText(/IAM cic=3[^]*SSB[^]*hears2=busy-tone/);
  await lab.press("Save to My cards");
  await expect(lab.status).toHaveText("Ready");
  await lab.runTo("Pass");
});
