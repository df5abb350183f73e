import { readFile } from "node:fs/promises";
import { expectNothingSerious } from "./support/axe";
import { expect, test } from "./support/fixtures";

const TRAFFIC = `card test/measure "Measure"
level 3
given in-service down=1-3+1-4
start-traffic from=A to=B rate=16 len=20
wait 9990ms
stop-traffic
break 1-1
wait 5s
`;

test("the measurements follow the run, and are plotted and exported", async ({ lab, page }) => {
  await lab.openWith(TRAFFIC);
  await page.getByRole("checkbox", { name: "Measurements" }).check();
  const panel = lab.panel("Measurements");
  await expect(panel).toContainText("A has counted nothing for this item.");
  await lab.runTo("Pass, but nothing was tested");
  await expect(
    panel.getByRole("img", { name: "Plot of 3.1 SIO and SIF octets sent: octets in each 1s" }),
  ).toBeVisible();
  await expect(panel.getByRole("row", { name: /^10\.\d+ s 1\.2 Link failure, for any reason link 1-1/ })).toBeVisible();

  await lab.choose("Measured point", "B");
  await lab.choose("Item", "6.4 Octets received, by OPC and SIO");
  await lab.choose("Period", "5min");
  // 160 messages of 21 octets.
  await expect(panel.getByRole("row", { name: "A, SIO 0x08 3,360 3,360" })).toBeVisible();

  const file = await lab.download("Export CSV");
  expect(file.suggestedFilename()).toMatch(/\.csv$/);
  const rows = (await readFile(await file.path(), "utf8")).split("\r\n");
  expect(rows[0]).toBe("run,point,item,title,subject,period,start,end,value,unit");
  expect(rows).toContain(
    'test/measure,B,6.4,"Octets received, by OPC and SIO","A, SIO 0x08",30min,0.000000,14.990000,3360,octets',
  );

  await lab.press("Restart");
  await expect(panel).toContainText("B has counted nothing for this item.");
});

test("the sandbox measures as it runs, and an optional item can be switched off", async ({ lab, page }) => {
  await page.goto(`${lab.site}#/sandbox`);
  await expect(lab.status).toHaveText("Running");
  await page.getByRole("checkbox", { name: "Measurements" }).check();
  const panel = lab.panel("Measurements");
  await lab.press("Start traffic");
  await expect(panel.getByRole("row", { name: /^link 1-4 [\d,]+ [1-9]/ })).toBeVisible();

  await lab.press("Pause");
  await panel.getByText("Totals of all items").click();
  await lab.press("3.10");
  await expect(panel.getByRole("checkbox", { name: "Collect" })).toHaveCount(0);
  await lab.press("3.3");
  await panel.getByRole("checkbox", { name: "Collect" }).click();
  await expect(panel.getByRole("row", { name: "3.3 MSUs sent off" })).toBeAttached();
  await expect(lab.panel("Actions")).toContainText("A: stop-measuring 3.3");
  await expectNothingSerious(page);

  const csv = await readFile(await (await lab.download("Export CSV")).path(), "utf8");
  expect(csv).toMatch(/\r\nsandbox,B,3\.4,SIO and SIF octets received,link 1-1,5min,0\.000000,[\d.]+,[1-9]\d*,octets/);
});
