// The programs outside the page that the tests run.

import { execFileSync } from "node:child_process";
import { existsSync } from "node:fs";
import { delimiter, join, resolve } from "node:path";

export const root = resolve(import.meta.dirname, "../../..");

/** `cargo xtask` passes the browser that it found; this serves those who run Playwright themselves. */
export function findBrowser(): string {
  const onPath = (process.env.PATH ?? "").split(delimiter).map((folder) => join(folder, "chromium"));
  const browser = process.env.SS7LAB_CHROMIUM ?? onPath.find((file) => existsSync(file));
  if (!browser) throw new Error("No chromium on PATH. Install it, or set SS7LAB_CHROMIUM.");
  return browser;
}

/** A program that cargo has built. */
export function built(name: string): string {
  return resolve(root, process.env.CARGO_TARGET_DIR ?? "target", "debug", name);
}

/** What the native command prints. */
export function ss7lab(...words: string[]): Buffer {
  return execFileSync(built("ss7lab"), words, { maxBuffer: 1 << 26 });
}
