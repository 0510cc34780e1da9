import { join } from "node:path";
import { build } from "esbuild";
import type { Plugin } from "vite";
import { CONVERTER_PATH, SCRIPT_PATH } from "./paths.ts";

const ENTRIES = [
  { path: SCRIPT_PATH, source: "main.ts", format: "iife" },
  { path: CONVERTER_PATH, source: "converter.ts", format: "esm" },
] as const;

async function bundle({ source, format }: (typeof ENTRIES)[number]): Promise<string> {
  const { outputFiles } = await build({
    entryPoints: [join(import.meta.dirname, source)],
    format,
    target: "es2022",
    bundle: true,
    minify: true,
    write: false,
    // On a site that has RequireJS or AngularJS, lz-string would register there and export nothing.
    define: { define: "undefined", angular: "undefined" },
  });
  return outputFiles.map(({ text }) => text).join("");
}

/** Builds the scripts that other sites load. Each is one file that shares no chunk with the page. */
export const embedScripts: Plugin = {
  name: "embed-scripts",
  async generateBundle(): Promise<void> {
    for (const entry of ENTRIES) {
      this.emitFile({ type: "asset", fileName: entry.path.slice(1), source: await bundle(entry) });
    }
  },
  configureServer(server): void {
    server.middlewares.use((request, response, next) => {
      const entry = ENTRIES.find(({ path }) => path === request.url?.split("?")[0]);
      if (!entry) return next();
      const headers = { "content-type": "text/javascript", "access-control-allow-origin": "*" };
      bundle(entry).then((code) => response.writeHead(200, headers).end(code), next);
    });
  },
};
