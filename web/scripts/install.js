// Installs the npm packages, unless those of the present lock file are already there.

import { execSync } from "node:child_process";
import { existsSync, readFileSync, writeFileSync } from "node:fs";

const stamp = "node_modules/.installed-lock";
const lock = readFileSync("package-lock.json", "utf8");

if (!existsSync(stamp) || readFileSync(stamp, "utf8") !== lock) {
  console.error("==> Installing the npm packages");
  execSync("npm ci --include=dev --no-audit --no-fund", { stdio: "inherit" });
  writeFileSync(stamp, lock);
}
