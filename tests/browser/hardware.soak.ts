// `cargo xtask soak`: numbered traffic both ways on a real-time line, with nothing to be lost.

import { Rig } from "./hardware/rig";
import { expect, test } from "./support/fixtures";

const MINUTES = Number(process.env.SS7LAB_SOAK_MINUTES ?? 10);

/** 160 messages of 30 octets a second fill about three quarters of each direction. */
const SOAK = `card q781/1.5 "Soak"
level 3
point A
point B
linkset 1 A B
given in-service settle=35s
start-traffic rate=160 len=30
wait ${MINUTES}min
stop-traffic
wait 2s
check A -> B received=${MINUTES * 9600 - 100}..${MINUTES * 9600 + 100} traffic=intact as from-A
check B -> A received=${MINUTES * 9600 - 100}..${MINUTES * 9600 + 100} traffic=intact as to-A
check A 1-1 state=available
`;

test("a soak over Web Serial loses nothing", async ({ site }) => {
  test.setTimeout((MINUTES + 5) * 60_000);
  const rig = new Rig("serial");
  try {
    await rig.plugIn();
    const hardware = await rig.launch(site);
    await hardware.page.evaluate((text) => {
      localStorage.setItem("ss7lab.card.q781/1.5", JSON.stringify({ version: 1, value: text }));
    }, SOAK);
    await hardware.page.reload();
    await expect(hardware.device(/Serial port/)).toBeChecked();
    await hardware.connect();
    const result = await hardware.runOnce("q781/1.5");
    console.log(`${MINUTES} minutes: ${result.replace(/\s+/g, " ")}`);
    expect(result).toContain("Pass");
  } finally {
    await rig.close();
  }
});
