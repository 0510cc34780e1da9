import { statSync } from "node:fs";
import { availableParallelism } from "node:os";
import { defineConfig, type TestProjectConfiguration } from "vitest/config";
import { BaseSequencer, type TestSpecification } from "vitest/node";

/** In the order in which they run. The short unit tests come last, to keep every core busy until the end. */
const PROJECTS = ["cli", "worker", "cluster", "browser", "unit"];

/** Files that take far longer than their size suggests. */
const LONG_FILES = /\/(sandbox|sandbox-install|serve|defaults|accessibility|targets)\.test\.ts$/;

/** Runs one project after another, so that a process can be reused, and each project's longest files first. */
class LongestFirst extends BaseSequencer {
  override async sort(files: TestSpecification[]) {
    const rank = ({ project }: TestSpecification) => PROJECTS.indexOf(project.name);
    const length = ({ moduleId }: TestSpecification) =>
      LONG_FILES.test(moduleId) ? 1e9 : statSync(moduleId).size;
    return files.toSorted((one, other) => rank(one) - rank(other) || length(other) - length(one));
  }
}

function defineProject(name: string): TestProjectConfiguration {
  return {
    extends: false,
    test: {
      name,
      root: import.meta.dirname,
      include: [`${name}/**/*.test.ts`],
      // Files share a process and its imports. Only the command line's tests replace modules.
      isolate: name === "cli",
      // The flags that bound workerd's memory cost CPU, and the Worker's own tests run with them.
      env: name === "browser" ? { MINIFLARE_WORKERD_V8_FLAGS: "" } : {},
      // Vitest would leave one core unused. A project does not inherit this setting.
      maxWorkers: Math.min(availableParallelism(), 4),
      testTimeout: 60_000,
      hookTimeout: 300_000,
      expect: { poll: { timeout: 15_000 } },
    },
  };
}

export default defineConfig({
  test: {
    root: import.meta.dirname,
    globalSetup: ["support/global-setup.ts"],
    projects: PROJECTS.map(defineProject),
    sequence: { sequencer: LongestFirst },
  },
});
