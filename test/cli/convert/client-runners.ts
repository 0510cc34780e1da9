import { spawn, spawnSync } from "node:child_process";
import { createInterface } from "node:readline";
import { Client } from "@elastic/elasticsearch";

const AsyncFunction = (async () => {}).constructor;

export async function runJavaScript(code: string, env = {}): Promise<void> {
  const body = `${code.replace(/^import .*/, "")}\nif (typeof client !== "undefined") await client.close();`;
  await AsyncFunction("Client", "process", "console", body)(Client, { env }, { log() {} });
}

const PYTHON = process.env.PYTHON_PATH ?? "python3";
const HAS_CLIENT = "import elasticsearch, sys; sys.exit(elasticsearch.__version__ < (8, 12))";

/** Importing the client takes a second, so one process runs every script, and answers each with its error or null. */
const SCRIPT_RUNNER = `
import contextlib, io, json, os, sys, traceback
for line in sys.stdin.buffer:
    code, environment = json.loads(line)
    os.environ.clear()
    os.environ.update(environment)
    error = None
    try:
        with contextlib.redirect_stdout(io.StringIO()):
            exec(code, {})
    except Exception:
        error = traceback.format_exc()
    print(json.dumps(error), flush=True)
`;

/** Nothing when there is no Python with the client, unless PYTHON_PATH promised one. */
export function startPython() {
  if (spawnSync(PYTHON, ["-c", HAS_CLIENT]).status !== 0) {
    const problem = `${PYTHON} lacks the package elasticsearch 8.12 or later.`;
    if (process.env.PYTHON_PATH) throw new Error(problem);
    console.warn(`${problem} Copied Python is not run. Set PYTHON_PATH to a Python that has it.`);
    return undefined;
  }
  const child = spawn(PYTHON, ["-W", "ignore", "-c", SCRIPT_RUNNER], { stdio: ["pipe", "pipe", "inherit"] });
  const answers = createInterface(child.stdout)[Symbol.asyncIterator]();
  return {
    async run(code: string, env = {}): Promise<void> {
      child.stdin.write(`${JSON.stringify([code, env])}\n`);
      const error = JSON.parse((await answers.next()).value);
      if (error) throw new Error(`${error}\n${code}`);
    },
    close: () => child.stdin.end(),
  };
}
