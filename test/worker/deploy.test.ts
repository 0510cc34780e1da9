import { execFile } from "node:child_process";
import { readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { gzipSync } from "node:zlib";
import { parse } from "smol-toml";
import { expect, test } from "vitest";
import { folderWith } from "../support/command.ts";
import { refusalOf, serverForTest } from "../support/proxy.ts";

const root = join(import.meta.dirname, "../..");
const read = (path: string) => readFileSync(join(root, path), "utf8");
const config = parse(read("wrangler.toml"));

test("the dry run makes the very bundle that the tests boot, and it starts closed", async () => {
  const output = folderWith();
  // The build has run already, and running it again would take dist/ from under the other tests.
  expect(JSON.parse(read("package.json")).scripts.deploy).toBe("npm run build && wrangler deploy");
  const { stdout } = await promisify(execFile)(
    process.execPath,
    ["node_modules/wrangler/bin/wrangler.js", "deploy", "--dry-run", "--outdir", output],
    {
      cwd: root,
      env: { ...process.env, WRANGLER_HIDE_BANNER: "true", CLOUDFLARE_CF_FETCH_ENABLED: "false" },
    },
  );
  for (const binding of ["ASSETS", "SHARES", "SHARE_RATE", "SIGN_IN_RATE", "PROXY_RATE"]) {
    expect(stdout).toContain(`env.${binding}`);
  }
  expect(readFileSync(join(output, "app.js"), "utf8") === read("dist/worker/app.js")).toBe(true);

  const server = await serverForTest({ deployed: true });
  expect(await (await fetch(server.url)).text()).toContain("<title>Searchpad");
  expect(await refusalOf(fetch(`${server.url}/api/console/es_config`))).toMatchObject({
    status: 401,
    code: "closed",
  });
});

test("the bundle and the assets fit the free plan", () => {
  expect(gzipSync(read("dist/worker/app.js")).length).toBeLessThan(3_000_000);
  const assets = readdirSync(join(root, config.assets.directory), { recursive: true, withFileTypes: true });
  const sizes = assets
    .filter((entry) => entry.isFile())
    .map((file) => statSync(join(file.parentPath, file.name)).size);
  expect(sizes.length).toBeGreaterThan(0);
  expect(sizes.length).toBeLessThan(20_000);
  expect(Math.max(...sizes)).toBeLessThan(25 * 2 ** 20);
});

test("a deployment is tied to no account, gets its own KV, and has Cloudflare keep no URL or old version", () => {
  expect(config.account_id).toBeUndefined();
  expect(config.preview_urls).toBe(false);
  expect(config.kv_namespaces).toEqual([{ binding: "SHARES" }]);
  expect(config.observability).toMatchObject({ enabled: false, logs: { invocation_logs: false } });
});
