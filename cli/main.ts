import { Command, CommanderError, InvalidArgumentError, Option } from "commander";
import { describeError } from "../core/text/wording.ts";
import manifest from "../package.json" with { type: "json" };
import { EXIT, Failure, withoutCredentials } from "./failure.ts";
import { REPORTER_NAMES } from "./reporters/reporter.ts";
import { ENGINE_NAMES } from "./sandbox/engines.ts";
import { printable } from "./terminal.ts";

/** What `--help` adds for the program and for each command, within 80 columns. */
const EPILOGUES: Record<string, string> = {
  searchpad: `
Examples:
  searchpad serve                      the playground, with a cluster to play on
  searchpad run queries.console --es http://localhost:9200
  searchpad test docs/
  searchpad run --help                 the options of one command

Exit codes:
  0  success
  1  a request, a test or a check failed
  2  wrong usage or unreadable input
  3  the cluster cannot be reached, or the sandbox did not start`,
  serve: `
Examples:
  searchpad serve
  searchpad serve --es https://user:password@localhost:9200 --port 8080

The sandbox needs a JDK and Maven. A cluster of your own needs neither.`,
  run: `
Examples:
  searchpad run setup.console queries.console --es http://localhost:9200
  echo 'GET \${index}/_count' | searchpad run - --var index=books

Responses go to standard output, and all else to standard error.
Exit codes: 0 success, 1 a request failed, 2 wrong usage, 3 no cluster.`,
  test: `
Examples:
  searchpad test docs/ --setups docs/setups.yml
  searchpad test docs/ --reporter junit > report.xml

Exit codes: 0 success, 1 a test failed, 2 wrong usage, 3 no cluster.`,
  lint: `
Examples:
  searchpad lint *.console

Exit codes: 0 nothing found, 1 an error or a warning, 2 wrong usage.`,
  fmt: `
Examples:
  searchpad fmt queries.console
  searchpad fmt --check *.console

Exit codes: 0 success, 1 a file has an error or fails --check, 2 wrong usage.`,
  link: `
Examples:
  searchpad link queries.console --base https://searchpad.example.com`,
};

function parsePort(value: string): number {
  if (/^\d+$/.test(value) && Number(value) <= 65_535) return Number(value);
  throw new InvalidArgumentError("A port is a number from 0 to 65535.");
}

function collect(value: string, earlier: string[] = []): string[] {
  return [...earlier, value];
}

const sandbox = new Option("--sandbox <engine>", "the local cluster to use when no other is given")
  .choices(ENGINE_NAMES)
  .default(ENGINE_NAMES[0]);
const sandboxConfig = new Option(
  "--sandbox-config <dir>",
  "copy this folder into the sandbox's config folder",
);
const data = new Option("--data <dir>", "keep data here (default: your user's data folder)");

/** When cli/bin.js hands over to the pinned Node, its death shows as the end of the channel. */
function endWithParent(): void {
  if (!process.send) return;
  const end = (): void => void process.kill(process.pid, "SIGTERM");
  if (!process.connected) end();
  process.on("disconnect", end);
  process.channel?.unref();
}

const program = new Command("searchpad")
  .description(manifest.description)
  .version(manifest.version, "-V, --version", "print the version")
  .showHelpAfterError("Add --help to see the usage.")
  .configureOutput({ outputError: (message, write) => write(printable(withoutCredentials(message))) })
  .exitOverride();

program
  .command("serve")
  .description("serve the playground on this computer")
  .option("--es <url>", "a cluster to offer; repeat for more (default: ES_HOSTS, else the sandbox)", collect)
  .option("--port <number>", "the port to listen on; 0 picks a free one", parsePort)
  .option("--no-open", "do not open a browser")
  .addOption(sandbox)
  .addOption(sandboxConfig)
  .addOption(data)
  .action(async (options) => {
    const { serve } = await import("./serve/serve.ts");
    await serve({ ...options, es: options.es ?? [] });
  });

program
  .command("run")
  .description("send the requests in files to a cluster")
  .argument("<file...>", "request files; - is standard input")
  .option("--es <url>", "the cluster (default: the first of ES_HOSTS, else the sandbox)", collect)
  .option("--var <name=value>", "the value of ${name}; repeat for more", collect)
  .option("--bail", "stop at the first failure, and send nothing if a file has an error")
  .addOption(sandbox)
  .addOption(sandboxConfig)
  .addOption(data)
  .action(async (files, options) => {
    const { run } = await import("./run/run.ts");
    process.exitCode = await run(files, options);
  });

program
  .command("test")
  .description("run the snippets in documentation, and check their responses")
  .argument("<path...>", "AsciiDoc, Markdown, MDX or .console pages, or folders of them")
  .option("--es <url>", "an empty cluster, wiped after each test (default: a throwaway sandbox)", collect)
  .option("--wipe", "accept an --es cluster that holds data, and DELETE that data")
  .option("--setups <file>", "a YAML file of named set-ups", collect)
  .option("--attribute <name=value>", "the value of {name}; repeat for more", collect)
  .option("--list", "send nothing; show the tests and the unconverted snippets")
  .option("--watch", "keep the cluster, and test each page again when it changes")
  .addOption(new Option("--reporter <name>", "the report's format").choices(REPORTER_NAMES).default("text"))
  .addOption(sandbox)
  .addOption(sandboxConfig)
  .action(async (paths, options) => {
    const { test } = await import("./doctest/command.ts");
    process.exitCode = await test(paths, options);
  });

program
  .command("lint")
  .description("check request files for errors, and for what the API does not take")
  .argument("<file...>", "request files; - is standard input")
  .option("--opensearch", "warn only of near misses, since OpenSearch has names of its own")
  .action(async (files, options) => {
    const { lint } = await import("./lint.ts");
    process.exitCode = await lint(files, options);
  });

program
  .command("fmt")
  .description("format request files in place")
  .argument("<file...>", "request files; - formats standard input to standard output")
  .option("--check", "write nothing, and fail if a file is not formatted")
  .action(async (files, options) => {
    const { fmt } = await import("./fmt.ts");
    process.exitCode = await fmt(files, options);
  });

program
  .command("link")
  .description("print a link that opens a file in the playground")
  .argument("<file>", "a request file; - is standard input")
  .requiredOption("--base <url>", "the address of your Searchpad")
  .action(async (file, options) => {
    const { link } = await import("./link.ts");
    await link(file, options);
  });

for (const command of [program, ...program.commands]) {
  command.addHelpText("after", EPILOGUES[command.name()] ?? "");
}
endWithParent();
try {
  await program.parseAsync();
} catch (error) {
  if (error instanceof CommanderError) {
    process.exitCode = error.exitCode === 0 ? EXIT.success : EXIT.usage;
  } else {
    console.error(`searchpad: ${printable(withoutCredentials(describeError(error)))}`);
    process.exitCode = error instanceof Failure ? error.exitCode : EXIT.failed;
  }
}
