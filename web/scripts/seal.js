// Trunk's last hook: gives the page its content security policy, and writes the service worker for these very files.

import { createHash } from "node:crypto";
import { readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join, sep } from "node:path";
import { build } from "esbuild";

const site = process.env.TRUNK_STAGING_DIR ?? "dist";
const hash = (content) => createHash("sha256").update(content).digest("base64");
const common = { bundle: true, target: "es2022", minify: true, logLevel: "warning" };

// Inline, so that it is listening before the page starts.
const releases = await build({ ...common, entryPoints: ["web/releases/releases.ts"], write: false });
// `trunk serve` would fill these in later, which would spoil the hash of its script.
const page = readFileSync(join(site, "index.html"), "utf8")
  .replace("<title>", () => `<script>${releases.outputFiles[0].text}</script>\n    <title>`)
  .replace("'{{__TRUNK_ADDRESS__}}'", "location.host")
  .replace("'{{__TRUNK_WS_BASE__}}'", "'/'")
  .replaceAll("\r\n", "\n");

const inline = [...page.matchAll(/<script[^>]*>(.+?)<\/script>/gs)].map(([, code]) => `'sha256-${hash(code)}'`);
const policy = [
  "default-src 'none'",
  `script-src 'self' 'wasm-unsafe-eval' ${inline.join(" ")}`,
  "worker-src 'self'",
  "connect-src 'self'",
  // CodeMirror writes a style sheet of its own, and draws its marks as data addresses.
  "style-src 'self' 'unsafe-inline'",
  "img-src 'self' data:",
  "base-uri 'none'",
  "form-action 'none'",
].join("; ");
const meta = `<meta http-equiv="Content-Security-Policy" content="${policy}" />`;
writeFileSync(join(site, "index.html"), page.replace(/<meta charset[^>]*>/, `$&\n    ${meta}`));

const names = readdirSync(site, { recursive: true }).filter((name) => statSync(join(site, name)).isFile());
const hashes = names.sort().map((name) => [name.replaceAll(sep, "/"), hash(readFileSync(join(site, name)))]);
const FILES = JSON.stringify(Object.fromEntries(hashes));
await build({
  ...common,
  entryPoints: ["web/offline/service-worker.ts"],
  outfile: join(site, "service-worker.js"),
  define: { FILES, RELEASE: JSON.stringify(hash(FILES)) },
});
