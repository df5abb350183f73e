// A real Chromium with one model of a device plugged in, and the test as its operator.

import { execFileSync, spawn, type ChildProcessWithoutNullStreams } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createInterface } from "node:readline";

import { chromium, expect, type BrowserContext } from "@playwright/test";
import { buildSync } from "esbuild";

import { built, findBrowser, root } from "../support/programs";
import { HardwarePage } from "./page";

export type Kind = "serial" | "synccom" | "ice1usb";
type PortUser = "browser" | "bridge";

const DEVICE_NAMES = { serial: /Serial port/, synccom: /Sync Com/, ice1usb: /icE1usb/ };

/** One vendor interface with four bulk endpoints. */
const SYNC_COM_DESCRIPTORS = [
  [18, 1, 0, 2, 0, 0, 0, 64, 0xb0, 0x2e, 0x30, 0, 0, 1, 1, 2, 3, 1],
  [9, 2, 46, 0, 1, 1, 0, 0x80, 50],
  [9, 4, 0, 0, 4, 0xff, 0, 0, 0],
  ...[0x01, 0x81, 0x06, 0x82].map((address) => [7, 5, address, 2, 0, 2, 0]),
].flat();

/** A program that answers each line with a line. */
export class Program {
  private readonly child: ChildProcessWithoutNullStreams;
  private readonly lines: AsyncIterator<string, undefined>;

  constructor(name: string, words: string[], env = process.env) {
    this.child = spawn(built(name), words, { env });
    this.child.stderr.pipe(process.stderr);
    this.lines = createInterface({ input: this.child.stdout })[Symbol.asyncIterator]();
  }

  async hear(): Promise<string> {
    const { value } = await this.lines.next();
    if (value === undefined) throw new Error(`${this.child.spawnargs.join(" ")} has ended`);
    return value;
  }

  ask(line: string): Promise<string> {
    this.child.stdin.write(`${line}\n`);
    return this.hear();
  }

  async end(): Promise<void> {
    if (this.child.kill()) await once(this.child, "exit");
  }
}

export class Rig {
  readonly folder = mkdtempSync(join(tmpdir(), "ss7lab-"));
  private programs: Program[] = [];
  private port = "0";
  private context?: BrowserContext;

  constructor(readonly kind: Kind) {}

  get model(): Program {
    const [model] = this.programs;
    if (!model) throw new Error("Nothing is plugged in.");
    return model;
  }

  async plugIn(defect?: string): Promise<void> {
    const start = async (name: string, ...words: string[]) => {
      const program = new Program(name, words, name === "ss7lab" ? this.watchingLines("bridge") : undefined);
      this.programs.push(program);
      return program.hear();
    };
    const [flaw, at] = [defect ? [defect] : [], (name: string) => join(this.folder, name)];
    if (this.kind === "serial") {
      await start("ss7lab-models", "cable", at("tty-node"), at("far-end"));
      await start("ss7lab", "bridge", "--serial", at("far-end"), ...flaw.map((name) => `--defect=${name}`));
    } else if (this.kind === "synccom") {
      await start("ss7lab-models", "synccom", at("usb-node"), ...flaw);
    } else {
      this.port = await start("ss7lab-models", "ice1usb", this.port, ...flaw);
    }
  }

  /** Builds a library to preload. */
  private library(name: string, ...sources: string[]): string {
    const path = join(this.folder, `${name}.so`);
    execFileSync("cc", ["-O1", "-shared", "-fPIC", "-o", path, ...sources.map((it) => join(import.meta.dirname, it))]);
    return path;
  }

  /** The environment in which the modem lines that a program raises are noted. */
  private watchingLines(user: PortUser, ...libraries: string[]): NodeJS.ProcessEnv {
    const notes = join(this.folder, `${user}-lines`);
    writeFileSync(notes, "");
    const preload = [...libraries, this.library(user, "modem.c")].join(":");
    return { ...process.env, LD_PRELOAD: preload, SS7LAB_MODEM_LINES: notes };
  }

  raisedLines(user: PortUser): string[] {
    return readFileSync(join(this.folder, `${user}-lines`), "utf8").match(/\w+/g) ?? [];
  }

  async unplug(): Promise<void> {
    for (const program of this.programs.splice(0)) await program.end();
  }

  /** The browser's chooser cannot be answered, so the profile has allowed the device already. */
  private prepareProfile(site: string): string {
    const allowed = (device: object) => ({
      [`${new URL(site).origin},*`]: { setting: { "chosen-objects": [device] } },
    });
    const exceptions = {
      serial: {
        serial_chooser_data: allowed({ name: "Cable", vendor_id: 0x403, product_id: 0x6001, serial_number: "1" }),
      },
      synccom: {
        usb_chooser_data: allowed({ name: "Sync Com", "vendor-id": 0x2eb0, "product-id": 0x30, "serial-number": "1" }),
      },
      ice1usb: {},
    }[this.kind];
    const profile = join(this.folder, "profile");
    mkdirSync(join(profile, "Default"), { recursive: true });
    writeFileSync(
      join(profile, "Default/Preferences"),
      JSON.stringify({ profile: { content_settings: { exceptions } } }),
    );
    return profile;
  }

  async launch(site: string): Promise<HardwarePage> {
    const standIns = this.library("stand-ins", "udev.c", "usbfs.c");
    mkdirSync(join(this.folder, "usb"));
    writeFileSync(join(this.folder, "usb/descriptors"), Uint8Array.from(SYNC_COM_DESCRIPTORS));
    this.context = await chromium.launchPersistentContext(this.prepareProfile(site), {
      executablePath: findBrowser(),
      args: this.kind === "ice1usb" ? ["--enable-blink-features=MojoJS,MojoJSTest"] : [],
      ignoreDefaultArgs: ["--disable-background-timer-throttling", "--disable-renderer-backgrounding"],
      env: { ...this.watchingLines("browser", standIns), SS7LAB_DEVICES: this.folder },
    });
    if (this.kind === "ice1usb") await this.standInForUsb(this.context);
    const page = new HardwarePage(await this.context.newPage(), (words) => this.model.ask(words));
    await page.open(site);
    await expect(page.device(DEVICE_NAMES[this.kind])).toBeChecked();
    return page;
  }

  private async standInForUsb(context: BrowserContext): Promise<void> {
    const entryPoints = [join(import.meta.dirname, "usb-service.ts")];
    const { outputFiles } = buildSync({ entryPoints, bundle: true, write: false, define: { MODEL_PORT: this.port } });
    const body = [outputFiles[0]?.text, readFileSync(join(root, "dist/worker.js"))].join("\n");
    // A script that the test supplies has no address of its own, so it needs leave to reach the model on loopback.
    await context.grantPermissions(["local-network-access"]);
    await context.route("**/worker.js", (route) => route.fulfill({ body, contentType: "text/javascript" }));
  }

  async close(): Promise<void> {
    await this.context?.close();
    await this.unplug();
    rmSync(this.folder, { recursive: true, force: true });
  }
}
