import { fileURLToPath } from "node:url";
import { expect, onTestFinished, test, vi } from "vitest";

const WEB = fileURLToPath(new URL("../../../web/", import.meta.url));

/** Every module except those that exist to start something: entry points, threads and the build. */
const MODULES = import.meta.glob([
  "../../../web/**/*.{ts,tsx}",
  "!**/main.{ts,tsx}",
  "!**/*-thread.ts",
  "!**/vite.config.ts",
  "!**/embed/plugin.ts",
]);

/** A module cannot start a timer, listen, fetch or reach storage without reading one of these. */
const GLOBALS = [
  ["setTimeout", "setInterval", "queueMicrotask", "requestAnimationFrame", "requestIdleCallback"],
  ["window", "self", "document", "addEventListener", "matchMedia", "location", "history"],
  ["fetch", "Worker", "BroadcastChannel"],
  ["indexedDB", "localStorage", "sessionStorage"],
].flat();

/** Collects each use that code in web/ makes of those globals or of an effect, with the line that made it. */
function watchUses() {
  const uses = [];
  function record(name) {
    // An async frame is a module that is only waiting for a library to load.
    const frame = new Error().stack
      .split("\n")
      .find((line) => line.includes(WEB) && !line.includes("at async"));
    if (frame) uses.push({ name, frame: frame.trim() });
  }

  for (const name of GLOBALS) {
    const original = Object.getOwnPropertyDescriptor(globalThis, name);
    let value = original?.value;
    Object.defineProperty(globalThis, name, {
      configurable: true,
      get() {
        record(name);
        return value;
      },
      set(replacement) {
        value = replacement;
      },
    });
    onTestFinished(() => {
      if (original) Object.defineProperty(globalThis, name, original);
      else delete globalThis[name];
    });
  }

  vi.doMock("@preact/signals", async (importOriginal) => {
    const signals = await importOriginal();
    function effect(run) {
      record("effect");
      return signals.effect(run);
    }
    return { ...signals, effect };
  });
  // Other test files share this process, and may have imported the modules already.
  vi.resetModules();
  onTestFinished(() => {
    vi.doUnmock("@preact/signals");
    vi.resetModules();
  });
  return uses;
}

test("importing a module of the page starts nothing", async () => {
  const uses = watchUses();
  expect(Object.keys(MODULES)).toContain("../../../web/app/page.ts");
  for (const load of Object.values(MODULES)) await load();
  expect(uses).toEqual([]);

  // The watch does see what a page starts once it is created and used.
  const { createPage } = await MODULES["../../../web/app/page.ts"]();
  createPage().notify({ kind: "info", message: "This starts a timer." });
  expect(uses.map(({ name }) => name)).toEqual(
    expect.arrayContaining(["effect", "sessionStorage", "setTimeout"]),
  );
});
