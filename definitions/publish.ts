import { cpSync, existsSync } from "node:fs";
import { join } from "node:path";
import { ASSET_FOLDER } from "./asset.ts";

/** Puts the built definitions among the page's files. */
export function publishDefinitions(): void {
  const built = join(import.meta.dirname, "generated", ASSET_FOLDER);
  if (!existsSync(built)) throw new Error("The definitions are not built. Run npm run build:definitions.");
  cpSync(built, join(import.meta.dirname, "../dist/web", ASSET_FOLDER), { recursive: true });
}
