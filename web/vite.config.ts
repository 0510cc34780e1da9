import { defineConfig, type Plugin } from "vite";
import { formatHeadersFile } from "../core/deployment/security-headers.ts";
import { publishDefinitions } from "../definitions/publish.ts";
import { CONVERTER_PATH } from "./embed/paths.ts";
import { embedScripts } from "./embed/plugin.ts";

/**
 * `@codemirror/autocomplete` is one module, and a module is never split between chunks. Bracket closing gets
 * an instance of its own, so that it does not pull all of completion into the first script.
 */
const separateBracketClosing: Plugin = {
  name: "separate-bracket-closing",
  apply: "build",
  enforce: "pre",
  async resolveId(source, importer) {
    if (source !== "@codemirror/autocomplete" || !importer?.endsWith("/editor/extensions.ts")) return null;
    const resolved = await this.resolve(source, importer);
    return resolved && { ...resolved, id: `${resolved.id}?brackets` };
  },
};

/** The build empties the folder that the definitions are served from, so they are written again. */
const restoreDefinitions: Plugin = { name: "restore-definitions", writeBundle: publishDefinitions };

/** Browsers must not cache this script forever, because its security policy follows LOAD_FROM_ORIGINS. */
const REMOTE_THREAD_PREFIX = "/assets/remote-thread-";

const assetHeaders: Plugin = {
  name: "asset-headers",
  enforce: "post",
  generateBundle(_options, bundle): void {
    const paths = Object.keys(bundle).map((name) => `/${name}`);
    const hashed = paths.filter(
      (path) =>
        path.startsWith("/assets/") && path !== CONVERTER_PATH && !path.startsWith(REMOTE_THREAD_PREFIX),
    );
    this.emitFile({ type: "asset", fileName: "_headers", source: formatHeadersFile(hashed) });
  },
};

export default defineConfig({
  // Absolute asset URLs, because the page is also served at paths such as /s/:id.
  base: "/",
  plugins: [separateBracketClosing, restoreDefinitions, assetHeaders, embedScripts],
  build: {
    outDir: "../dist/web",
    emptyOutDir: true,
    chunkSizeWarningLimit: 600,
    assetsInlineLimit: 0,
    modulePreload: { polyfill: false },
    license: { fileName: "licenses.txt" },
    // The oldest supported browsers. They have light-dark(), so color-scheme alone picks the theme.
    target: ["chrome123", "firefox120", "safari17.5"],
  },
});
