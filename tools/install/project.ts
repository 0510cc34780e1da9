import assert from "node:assert/strict";
import { type ChildProcess, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, writeFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { settingNames } from "../../core/deployment/settings.ts";

const LONGEST_MS = 15 * 60_000;
/** What `npm run` says about this checkout, and what would point git or Node back at it. */
const ABOUT_CHECKOUT = /^(npm_(package|lifecycle|config_local_prefix)|GIT_(DIR|WORK_TREE|INDEX)|NODE_PATH$)/;

const running = new Map<ChildProcess, Promise<unknown>>();

export async function endPrograms(): Promise<void> {
  for (const child of running.keys()) child.kill();
  await Promise.allSettled(running.values());
}

/** The environment of a user's shell: no settings of Searchpad, and none of the checkout's programs. */
function userEnvironment(): NodeJS.ProcessEnv {
  const isOurs = (name: string): boolean =>
    ABOUT_CHECKOUT.test(name) || settingNames.some((setting) => setting === name);
  const path = (process.env.PATH ?? "")
    .split(delimiter)
    .filter((folder) => !/node_modules.\.bin$/.test(folder));
  return {
    ...Object.fromEntries(Object.entries(process.env).filter(([name]) => !isOurs(name))),
    PATH: path.join(delimiter),
  };
}

/** A user's folder, and the programs run in it. */
export class Project {
  readonly folder: string;
  /** Where npm has linked the programs of installed packages. */
  programs: string;
  readonly #env: NodeJS.ProcessEnv;

  constructor(folder: string, env: NodeJS.ProcessEnv = {}) {
    mkdirSync(folder, { recursive: true });
    this.folder = folder;
    this.programs = join(folder, "node_modules/.bin");
    this.#env = { ...userEnvironment(), ...env };
  }

  withNodeIn(folder: string): Project {
    return new Project(this.folder, { ...this.#env, PATH: `${folder}${delimiter}${this.#env.PATH}` });
  }

  write(name: string, content: string): void {
    writeFileSync(join(this.folder, name), content);
  }

  async install(source: string): Promise<void> {
    this.write("package.json", JSON.stringify({ private: true, type: "module" }));
    await this.succeed("npm", ["install", "--no-audit", "--no-fund", source]);
  }

  /** As `npm install --global`, with this folder in place of the machine's. */
  async installGlobally(source: string): Promise<void> {
    await this.succeed("npm", ["install", "--global", "--prefix", this.folder, source]);
    this.programs = join(this.folder, "bin");
  }

  start(program: string, parameters: string[]) {
    const child = spawn(program, parameters, {
      cwd: this.folder,
      env: this.#env,
      stdio: ["ignore", "pipe", "pipe"],
      timeout: LONGEST_MS,
    });
    const output = { stdout: "", stderr: "" };
    for (const name of ["stdout", "stderr"] as const) {
      child[name].setEncoding("utf8").on("data", (text) => {
        output[name] += text;
      });
    }
    const finished = once(child, "close")
      .then(([code]) => ({ code, ...output }))
      .finally(() => running.delete(child));
    running.set(child, finished);
    return { child, finished };
  }

  /** Gives the standard output of a program that must end with 0. */
  async succeed(program: string, parameters: string[]): Promise<string> {
    const { code, stdout, stderr } = await this.start(program, parameters).finished;
    assert.equal(code, 0, `${program} ${parameters.join(" ")} ended with ${code}.\n${stdout}${stderr}`);
    return stdout;
  }

  startSearchpad(...parameters: string[]) {
    return this.start(join(this.programs, "searchpad"), parameters);
  }

  /** Gives the standard output of the installed command, which must end with this code. */
  async searchpad(expectedCode: number, ...parameters: string[]): Promise<string> {
    const { code, stdout, stderr } = await this.startSearchpad(...parameters).finished;
    assert.equal(
      code,
      expectedCode,
      `searchpad ${parameters.join(" ")} ended with ${code}.\n${stdout}${stderr}`,
    );
    return stdout;
  }
}
