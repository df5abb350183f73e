// Trunk's hook: bundles the editor into the site that Trunk is building.

import { join } from "node:path";
import { build } from "esbuild";

await build({
  entryPoints: ["web/editor/editor.ts"],
  outfile: join(process.env.TRUNK_STAGING_DIR ?? "dist", "editor.js"),
  bundle: true,
  format: "esm",
  target: "es2022",
  minify: true,
  logLevel: "warning",
});
