import { spawnSync } from "node:child_process";
import { mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { parse } from "smol-toml";
import * as v from "valibot";

const root = join(import.meta.dirname, "..");
const output = join(root, "dist/worker");

const wranglerSchema = v.object({
  name: v.string(),
  compatibility_date: v.string(),
  compatibility_flags: v.optional(v.array(v.string())),
  assets: v.object({
    directory: v.string(),
    binding: v.string(),
    not_found_handling: v.string(),
    run_worker_first: v.array(v.string()),
  }),
  kv_namespaces: v.array(v.object({ binding: v.string() })),
  ratelimits: v.array(
    v.object({
      name: v.string(),
      namespace_id: v.string(),
      simple: v.object({ limit: v.number(), period: v.number() }),
    }),
  ),
});

/** Bundles with a dry run of the real deployment, so that what is served locally is what would be deployed. */
function bundle(): void {
  const wrangler = join(root, "node_modules/wrangler/bin/wrangler.js");
  const result = spawnSync(process.execPath, [wrangler, "deploy", "--dry-run", "--outdir", output], {
    cwd: root,
    encoding: "utf8",
    env: {
      ...process.env,
      WRANGLER_SEND_METRICS: "false",
      WRANGLER_HIDE_BANNER: "true",
      CLOUDFLARE_CF_FETCH_ENABLED: "false",
    },
  });
  if (result.status === 0) return;
  console.error(result.error?.message ?? `${result.stdout}${result.stderr}`);
  process.exit(1);
}

const config = v.parse(wranglerSchema, parse(readFileSync(join(root, "wrangler.toml"), "utf8")));
mkdirSync(join(root, config.assets.directory), { recursive: true });
bundle();
rmSync(join(output, "README.md"), { force: true });

// Vars are left out on purpose: a deployment's PUBLIC or ES_HOSTS must not change what runs locally.
const miniflareConfig = {
  name: config.name,
  compatibilityDate: config.compatibility_date,
  compatibilityFlags: config.compatibility_flags,
  assets: {
    notFoundHandling: config.assets.not_found_handling,
    runWorkerFirst: config.assets.run_worker_first,
  },
  env: Object.fromEntries([
    [config.assets.binding, { type: "assets" }],
    ...config.kv_namespaces.map(({ binding }) => [binding, { type: "kv", id: binding }]),
    ...config.ratelimits.map(({ name, namespace_id: namespace, simple }) => [
      name,
      { type: "rate-limit", namespace, simple },
    ]),
  ]),
};
writeFileSync(join(output, "miniflare.json"), JSON.stringify(miniflareConfig, null, 2));
