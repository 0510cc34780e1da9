import { readdirSync } from "node:fs";
import { expect, onTestFinished, test } from "vitest";
import { startServer } from "../support/server.ts";

const assets = readdirSync(new URL("../../dist/web/assets", import.meta.url)).map(
  (name) => `/assets/${name}`,
);
const CONVERTER = "/assets/embed-curl.js";
/** Its Content-Security-Policy follows LOAD_FROM_ORIGINS. */
const REMOTE_THREAD = assets.find((path) => path.includes("remote-thread"));

test.each([false, true])(
  "only files with a hash in their name are kept for good (deployed: %s)",
  async (deployed) => {
    const server = await startServer({ deployed });
    onTestFinished(server.close);
    async function cachingOf(path: string) {
      const response = await fetch(server.url + path);
      await response.arrayBuffer();
      return response.headers.get("cache-control");
    }

    expect(assets).toContain(CONVERTER);
    for (const path of assets.filter((other) => other !== CONVERTER && other !== REMOTE_THREAD))
      expect(await cachingOf(path), path).toBe("max-age=31536000, immutable");
    for (const path of [
      "/",
      "/s/abc",
      "/theme.js",
      "/embed.js",
      CONVERTER,
      REMOTE_THREAD,
      "/assets/index-0ldBu1ld.js",
    ])
      expect(await cachingOf(path), path).toContain("max-age=0, must-revalidate");
  },
);
