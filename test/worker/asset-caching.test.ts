import { readdirSync } from "node:fs";
import { expect, onTestFinished, test } from "vitest";
import { startServer } from "../support/server.ts";

const assets = readdirSync(new URL("../../dist/web/assets", import.meta.url)).map(
  (name) => `/assets/${name}`,
);
const CONVERTER = "/assets/embed-curl.js";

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
    for (const path of assets.filter((other) => other !== CONVERTER))
      expect(await cachingOf(path), path).toBe("max-age=31536000, immutable");
    for (const path of ["/", "/s/abc", "/theme.js", "/embed.js", CONVERTER, "/assets/index-0ldBu1ld.js"])
      expect(await cachingOf(path), path).toContain("max-age=0, must-revalidate");
  },
);
