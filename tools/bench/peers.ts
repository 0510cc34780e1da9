import { execSync } from "node:child_process";
import { existsSync } from "node:fs";
import { join } from "node:path";

const folder = join(import.meta.dirname, "peers");

/** The folder of a peer's package, which is installed on first use. */
export function peer(name: "httpyac" | "monaco-editor"): string {
  const path = join(folder, "node_modules", name);
  if (!existsSync(path)) {
    console.error("Installing the peers…");
    execSync("npm ci --ignore-scripts --no-audit --no-fund --loglevel=error", {
      cwd: folder,
      stdio: [0, 2, 2],
    });
  }
  return path;
}
