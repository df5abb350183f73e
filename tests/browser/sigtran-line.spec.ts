import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createServer, type AddressInfo, type Socket } from "node:net";

import { HardwarePage } from "./hardware/page";
import { Program } from "./hardware/rig";
import { expectNothingSerious } from "./support/axe";
import { expect, test } from "./support/fixtures";

const ASPUP = "0100030100000008";
const ASPUP_ACK = "0100030400000008";

/** A gateway on loopback that knows one thing of M3UA: to acknowledge ASPUP. */
class Gateway {
  readonly heard: string[] = [];
  calls = 0;
  private readonly server = createServer((socket) => {
    this.serve(socket);
  });

  private serve(socket: Socket): void {
    this.calls += 1;
    socket.on("error", () => socket.destroy());
    socket.on("data", (octets) => {
      const message = octets.toString("hex");
      this.heard.push(message);
      if (message.startsWith(ASPUP.slice(0, 8))) socket.write(Buffer.from(ASPUP_ACK, "hex"));
    });
  }

  /** Returns the line that leads here. */
  async listen(): Promise<string> {
    await once(this.server.listen(0, "127.0.0.1"), "listening");
    return `m3ua-tcp:127.0.0.1:${(this.server.address() as AddressInfo).port.toString()}`;
  }

  close(): void {
    this.server.close();
  }
}

test("an m3ua card runs through a bridge, which alone chooses where it leads", async ({ lab, page }) => {
  const [gateway, other] = [new Gateway(), new Gateway()];
  const [line, otherLine] = [await gateway.listen(), await other.listen()];
  const bridge = new Program("ss7lab", ["bridge", line, "--port", "0"]);
  try {
    const hardware = new HardwarePage(page);
    await hardware.open(lab.site);
    await expect(page.getByText("These tests disrupt service")).toBeVisible();
    const profile = lab.panel("Equipment profile");
    const state = async (address: string) => {
      await profile.getByLabel("Its address").fill(address);
      await profile.getByLabel("Its address").blur();
    };
    await profile.getByText("SIGTRAN", { exact: true }).click();
    await profile.getByLabel("Its M3UA role").selectOption({ label: "sgp" });
    await state("m3ua:a;b:1");
    await expect(profile.getByRole("alert")).toContainText("is not a host");
    await state(otherLine);
    await expect(lab.panel("Connect")).toContainText(`ss7lab bridge ${otherLine}`);

    await page.getByLabel("Address", { exact: true }).fill((await bridge.hear()).split(" ").at(-1) ?? "");
    await hardware.connect();
    await expect(hardware.line.getByRole("alert")).toContainText("This line is not the one in your profile");
    await expect(hardware.line.getByRole("row").nth(1)).toContainText(`to ${line.replace("m3ua-tcp:", "")}closed`);
    await expect(page.getByRole("button", { name: "Self-test" })).toHaveCount(0);
    const suites = await page.getByRole("combobox", { name: "Suite" }).getByRole("option").allTextContents();
    expect(suites[0]).toContain("M3UA");
    expect(suites.filter((title) => /Q\.781|Q\.782|M2PA|TCAP/.test(title))).toEqual([expect.stringContaining("TCAP")]);

    expect(await hardware.run("m3ua/1.1")).toContain("Pass");
    expect([gateway.heard[0], other.calls]).toEqual([ASPUP, 0]);
    await expect(lab.panel("Monitor")).toContainText("ASPUP-ACK");
    await expectNothingSerious(page);

    await state(line);
    await expect(hardware.line.getByRole("alert")).toHaveCount(0);
    gateway.close();
    expect(await hardware.runOnce("m3ua/1.1")).toMatch(/Inconclusive[^]*could not be made: nothing is listening/);
    await expect(hardware.line.getByRole("row").nth(1)).toContainText("refused");

    await page.setContent(readFileSync(await (await lab.download("Download the report")).path(), "utf8"));
    for (const words of ["M3UA over TCP", line, "equipment.address", "A · device"]) {
      await expect(page.locator("main")).toContainText(words);
    }
  } finally {
    await bridge.end();
    gateway.close();
    other.close();
  }
});
