import { TRAFFIC } from "./support/cards";
import { expect, test } from "./support/fixtures";

test("a card that runs without end can be stopped, mended or left", async ({ lab, page }) => {
  // No real card is sure to outlast a test on a fast machine, so this worker hangs on a marked one.
  await page.route("**/worker.js", async (route) => {
    const hang = `addEventListener("message", ({ data }) => { while (data.Open?.text.includes("# runaway")); });`;
    await route.fulfill({ contentType: "text/javascript", body: hang + (await (await route.fetch()).text()) });
  });
  const stop = page.getByRole("button", { name: "Stop the card" });
  await lab.openWith(`${TRAFFIC}# runaway`);
  await stop.click();
  await expect(lab.status).toHaveText("Stopped");
  await page.reload();
  await expect(stop).toBeVisible();
  await expect(lab.script).toContainText("# runaway");
  await lab.card("q781/1.1").click();
  await expect(lab.status).toHaveText("Ready");

  await lab.card("q781/1.5").click();
  await expect(stop).toBeVisible();
  await lab.write(TRAFFIC);
  await expect(lab.status).toHaveText("Ready");
  await lab.runTo("Pass");
});

test("a worker that dies is reported and restarted, at the same step", async ({ lab, page }) => {
  await lab.open("q781/1.5");
  await lab.press("Step");
  await expect(page.getByText(/^step 1 of/)).toBeVisible();
  const restarted = page.waitForEvent("worker");
  await page.workers()[0]?.evaluate(`self.addEventListener("message", () => reportError("died on purpose"))`);
  page.removeAllListeners("pageerror");
  await lab.selectedRow.click();
  await restarted;
  await expect(page.getByText("has been started again")).toBeVisible();
  await expect(lab.status).toHaveText(/^Paused/);
  await lab.press("Step");
  await expect(page.getByText(/^step 2 of/)).toBeVisible();
});
