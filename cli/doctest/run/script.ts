import { YAMLParseError } from "yaml";
import { withDoubt } from "../../../core/cluster/errors.ts";
import { isError } from "../../../core/language/diagnostic.ts";
import { parse } from "../../../core/language/parser.ts";
import { listBlocks } from "../../../core/language/requests.ts";
import { createLineLocator, sliceText } from "../../../core/language/source.ts";
import { findSyntaxErrors } from "../../../core/language/syntax-errors.ts";
import type { Expectations } from "../../../core/run/expectations.ts";
import type { Verdict } from "../../../core/run/judge.ts";
import { type RunOptions, runRequests, type Step, type Transport } from "../../../core/run/runner.ts";
import type { Value } from "../../../core/run/value.ts";
import { describeError } from "../../../core/text/wording.ts";
import { matchesPattern } from "../java/match.ts";
import { type RequestSnippet, StepFailure } from "../model.ts";
import { runSteps } from "../steps/steps.ts";
import { compileDocsRequest } from "./docs-request.ts";
import type { Result, Session, YamlStep } from "./session.ts";
import { parseYaml, UnusableYaml } from "./yaml.ts";

/** Console text, with what is expected of its responses. Only its last request has to meet `catch`. */
export interface Script extends Pick<Expectations, "catch" | "warnings" | "skipsShardFailures"> {
  text: string;
  dialect: RequestSnippet["dialect"];
  /** The page's line for a position in the text, if it has one. */
  findLine?(position: number): number | undefined;
}

interface YamlBlock {
  from: number;
  steps: YamlStep[];
}

/** A block without an end takes the rest of the text, and lacks the second group. */
const YAML_BLOCK = /^[ \t]*startyaml$\n?(.*?)(?:^[ \t]*(endyaml)$|(?!.))/gms;

/** A failure at a position in a script. Its message starts with the page's line, if it has one. */
export class LocatedFailure extends StepFailure {
  readonly line: number | undefined;

  constructor(script: Script, from: number, message: string) {
    const line = script.findLine?.(from);
    super(line === undefined ? message : `Line ${line}: ${message}`);
    this.line = line;
  }
}

/** Runs the requests and the YAML blocks of a script in order. Nothing is sent if some of the text is neither. */
export async function runScript(session: Session, script: Script): Promise<void> {
  const { text, dialect } = script;
  const blocks = dialect === "docs" ? parseYamlBlocks(script) : [];
  const steps = parseRequests(script);
  // The line of a snippet already leads to its only request. The line of a whole file does not.
  const needsLines = blocks.length + steps.length > 1 || dialect === "console";
  const locate = (from: number, error: unknown): unknown =>
    needsLines && error instanceof StepFailure ? new LocatedFailure(script, from, error.message) : error;

  async function runBlocksBefore(next: Step | undefined): Promise<void> {
    while (blocks[0] && blocks[0].from < (next?.node.from ?? text.length)) {
      const { from, steps } = blocks[0];
      blocks.shift();
      await runSteps(session, steps).catch((error: unknown) => Promise.reject(locate(from, error)));
    }
  }

  const options: RunOptions<Step> = { source: text, api: session.api };
  if (dialect === "docs") options.compile = ({ node }) => compileDocsRequest(text, node, session);
  const sentSteps = script.catch === "param" ? steps.slice(0, -1) : steps;
  let done = 0;
  await runBlocksBefore(sentSteps[0]);
  for await (const event of runRequests(sentSteps, createTransport(session), options)) {
    if (event.type !== "result") continue;
    const { step, outcome } = event;
    const { from } = step.node;
    done += 1;
    if (outcome.state === "invalid") {
      const error = outcome.diagnostics.find(isError);
      throw new LocatedFailure(script, error?.from ?? from, error?.message ?? "Not a request.");
    }
    if (outcome.state === "failed") throw locate(from, new StepFailure(outcome.message));
    if (outcome.state !== "responded") continue;
    const { verdict, response } = outcome;
    // The runner sends nothing after a write in doubt, and a test must not pass with requests left over.
    if (verdict.kind === "failed" || (verdict.isInDoubt && done < sentSteps.length)) {
      const message = describeVerdict(verdict, response, (position) => script.findLine?.(from + position));
      throw locate(from + (verdict.range?.from ?? 0), session.fail(message));
    }
    await runBlocksBefore(sentSteps[done]);
  }
}

function createTransport(session: Session): Transport<Step, Result> {
  return {
    send: ({ request }) => session.perform(request),
    async read({ text }, judge) {
      judge.write(text);
      return { isComplete: true, readText: () => text };
    },
    describeFailure(error) {
      if (!(error instanceof StepFailure)) throw error;
      return { message: error.message };
    },
  };
}

/** `findLine` takes a position in the request's text. */
function describeVerdict(
  verdict: Verdict,
  { status }: Result,
  findLine: (position: number) => number | undefined,
): string {
  const { items, shortfalls = [], isInDoubt } = verdict;
  const failure =
    verdict.gateway ?? verdict.unmet ?? (status >= 300 ? `The request failed with ${status}.` : "");
  const listed = (items?.listed ?? []).map(
    ({ name, reason, range }) => `  ${range ? `Line ${findLine(range.from)}: ` : ""}${name}: ${reason}`,
  );
  const rest = items && items.count > listed.length ? ` The first ${listed.length} are listed.` : "";
  const lines = [failure, items && `${items.summary}.${rest}`, ...listed, ...(failure ? [] : shortfalls)];
  const message = lines.filter(Boolean).join("\n");
  return isInDoubt ? withDoubt(message) : message;
}

function parseRequests(script: Script): Step[] {
  const { text, dialect, warnings, skipsShardFailures } = script;
  // Replacing the YAML with spaces keeps every position.
  const requests = dialect === "docs" ? text.replace(YAML_BLOCK, (block) => block.replace(/./g, " ")) : text;
  // A `.console` file also has to pass the rules of the page and of `run`.
  const expected = {
    warnings,
    skipsShardFailures,
    replacesUsualRules: dialect === "docs",
    matches: matchesPattern,
  };
  const steps: Step[] = [];
  for (const node of listBlocks(parse(requests, { dialect, shallow: true }))) {
    const [diagnostic] = node.name === "Request" ? [] : findSyntaxErrors(text, node);
    if (diagnostic) throw new LocatedFailure(script, diagnostic.from, diagnostic.message);
    if (node.name === "Request") steps.push({ node, text: sliceText(text, node), expected });
  }
  const last = steps.at(-1);
  if (last) last.expected = { ...expected, catch: script.catch };
  return steps;
}

function parseYamlBlocks(script: Script): YamlBlock[] {
  const matches = [...script.text.matchAll(YAML_BLOCK)];
  const unclosed = matches.find(([, , end]) => end === undefined);
  if (unclosed) throw new LocatedFailure(script, unclosed.index, "startyaml has no endyaml.");
  return matches.map(({ 1: yaml = "", index: from }) => ({ from, steps: parseSteps(script, yaml, from) }));
}

function parseSteps(script: Script, yaml: string, from: number): YamlStep[] {
  let steps: Value;
  try {
    steps = parseYaml(yaml) ?? [];
  } catch (error) {
    const preface = error instanceof UnusableYaml ? "Cannot read the steps." : "The steps are not YAML:";
    const line =
      error instanceof YAMLParseError
        ? ` at line ${createLineLocator(yaml)(error.pos[0]).line} of the block`
        : "";
    throw new LocatedFailure(script, from, `${preface} ${describeError(error)}${line}.`);
  }
  if (Array.isArray(steps)) return steps.map((value) => ({ value }));
  throw new LocatedFailure(script, from, "Write a list of steps after startyaml, each with a dash.");
}
