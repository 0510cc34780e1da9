import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import type { Browser, LaunchOptions } from "playwright-core";

const CHROME_NAMES = ["google-chrome", "google-chrome-stable", "chromium", "chromium-browser"];

/** Chromium without its own interface, which runs the tests on half the CPU. The benchmark does not use it. */
export const HEADLESS_SHELL_NAMES = ["chromium-headless-shell", "chrome-headless-shell"];

/** Finds an installed Chromium, or unpacks the one that comes from npm. */
export async function findChromium(preferredNames: string[] = []): Promise<LaunchOptions> {
  const folders = (process.env.PATH ?? "").split(delimiter);
  const names = [...preferredNames, ...CHROME_NAMES];
  const candidates = names.flatMap((name) => folders.map((folder) => join(folder, name)));
  const executablePath = process.env.CHROME_PATH ?? candidates.find((path) => existsSync(path));
  if (executablePath) return { executablePath };
  if (process.platform !== "linux") return { channel: "chrome" };
  // Only the binary: this package's launch arguments would turn web security off.
  const { default: bundled } = await import("@sparticuz/chromium");
  return { executablePath: await bundled.executablePath() };
}

export async function launchBrowser(args: string[] = []): Promise<Browser> {
  const { chromium } = await import("playwright-core");
  return chromium.launch({ ...(await findChromium()), args });
}
