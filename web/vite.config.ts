import { defineConfig } from "vite";

export default defineConfig({
  // Absolute asset URLs, because the page is also served at paths such as /s/:id.
  base: "/",
  build: {
    outDir: "../dist/web",
    emptyOutDir: true,
    chunkSizeWarningLimit: 600,
    assetsInlineLimit: 0,
    modulePreload: { polyfill: false },
    // Browsers with light-dark(), so that it is kept as written and color-scheme alone picks the theme.
    cssTarget: ["chrome123", "firefox120", "safari17.5"],
  },
});
