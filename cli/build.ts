import { copyFile, rm } from "node:fs/promises";
import { join } from "node:path";
import { build } from "esbuild";
import manifest from "../package.json" with { type: "json" };

const source = import.meta.dirname;
const target = join(source, "..", "dist", "cli");

// tsc, which writes the types next, would leave those of removed files to be packed.
for (const folder of [target, join(target, "..", "types")])
  await rm(folder, { recursive: true, force: true });
await build({
  entryPoints: [join(source, "main.ts"), join(source, "library.ts")],
  outdir: target,
  bundle: true,
  splitting: true,
  format: "esm",
  platform: "node",
  target: "node20",
  external: Object.keys(manifest.dependencies),
  // Node's build of this package is CommonJS, whose require() calls an ES module cannot make.
  alias: { yaml: join(source, "..", "node_modules", "yaml", "browser", "index.js") },
  logLevel: "warning",
});

// The sandbox looks for these beside its own code.
for (const name of ["Engine.java", "tether.js"]) {
  await copyFile(join(source, "sandbox", name), join(target, name));
}
