import type { Command } from "commander";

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

export function addExamples(program: Command): void {
  for (const command of [program, ...program.commands]) {
    command.addHelpText("after", EPILOGUES[command.name()] ?? "");
  }
}
