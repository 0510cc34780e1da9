import type { SyntaxNode } from "@lezer/common";
import { YAMLParseError } from "yaml";
import { type Diagnostic, isError } from "../../../core/language/diagnostic.ts";
import { parse } from "../../../core/language/parser.ts";
import { listBlocks } from "../../../core/language/requests.ts";
import { syntaxErrors } from "../../../core/language/syntax-errors.ts";
import { toWire, type WireRequest } from "../../../core/language/wire.ts";
import { describeError } from "../../../core/text/wording.ts";
import { selectApi } from "../../../definitions/api.ts";
import type { RequestSnippet } from "../model.ts";
import { runSteps } from "../steps/steps.ts";
import { docsRequest } from "./docs-request.ts";
import type { Expectations } from "./expectations.ts";
import { linesAbove } from "./page-line.ts";
import { perform } from "./perform.ts";
import type { Session } from "./session.ts";
import { StepFailure } from "./step-failure.ts";
import { parseYaml, UnusableYaml, type Value } from "./value.ts";

const api = selectApi();

type Dialect = RequestSnippet["dialect"];
type Action = { from: number; request: SyntaxNode } | { from: number; steps: Value[] };

export interface Script {
  text: string;
  dialect: Dialect;
  /** The page's line for a position in the text, where it can be told. */
  lineAt?(position: number): number | undefined;
}

/** A block without an end takes the rest of the text, and lacks the second group. */
const YAML_BLOCK = /^[ \t]*startyaml$\n?(.*?)(?:^[ \t]*(endyaml)$|(?!.))/gms;

/** A failure at a position in a script. Its message starts with the page's line, where that can be told. */
export class PlacedFailure extends StepFailure {
  readonly line: number | undefined;

  constructor(script: Script, { from, message }: Pick<Diagnostic, "from" | "message">) {
    const line = script.lineAt?.(from);
    super(line === undefined ? message : `Line ${line}: ${message}`);
    this.line = line;
  }
}

/** Runs Console text with its YAML blocks. Nothing is sent if some of it is neither. */
export async function runScript(
  session: Session,
  script: Script,
  expected: Expectations = {},
): Promise<void> {
  const actions = actionsIn(script);
  const last = actions.findLast((action) => "request" in action);
  // The line of a snippet already leads to its only request. That of a whole file does not.
  const needsLines = actions.length > 1 || script.dialect === "console";
  for (const action of actions) {
    try {
      if ("steps" in action) await runSteps(session, action.steps);
      else {
        const request = requestFor(session, script, action.request);
        await perform(session, request, action === last ? expected : { ...expected, catch: undefined });
      }
    } catch (error) {
      if (!(error instanceof StepFailure) || error instanceof PlacedFailure || !needsLines) throw error;
      throw new PlacedFailure(script, { from: action.from, message: error.message });
    }
  }
}

function actionsIn(script: Script): Action[] {
  const { text, dialect } = script;
  const yamlBlocks = dialect === "docs" ? [...text.matchAll(YAML_BLOCK)] : [];
  const unclosed = yamlBlocks.find(([, , end]) => end === undefined);
  if (unclosed)
    throw new PlacedFailure(script, { from: unclosed.index, message: "startyaml has no endyaml." });
  const actions: Action[] = yamlBlocks.map(({ 1: yaml = "", index }) => ({
    from: index,
    steps: stepsIn(script, yaml, index),
  }));
  // Blanks in place of the YAML keep every position true.
  const requests = dialect === "docs" ? text.replace(YAML_BLOCK, (block) => block.replace(/./g, " ")) : text;
  for (const block of listBlocks(parse(requests, { dialect, shallow: true }))) {
    const [diagnostic] = block.name === "Request" ? [] : syntaxErrors(text, block);
    if (diagnostic) throw new PlacedFailure(script, diagnostic);
    if (block.name === "Request") actions.push({ from: block.from, request: block });
  }
  return actions.sort((first, second) => first.from - second.from);
}

function stepsIn(script: Script, yaml: string, from: number): Value[] {
  let steps: Value;
  try {
    steps = parseYaml(yaml) ?? [];
  } catch (error) {
    const preface = error instanceof UnusableYaml ? "Cannot read the steps." : "The steps are not YAML:";
    const line =
      error instanceof YAMLParseError ? ` at line ${linesAbove(yaml, error.pos[0]) + 1} of the block` : "";
    throw new PlacedFailure(script, { from, message: `${preface} ${describeError(error)}${line}.` });
  }
  if (Array.isArray(steps)) return steps;
  throw new PlacedFailure(script, {
    from,
    message: "Write a list of steps after startyaml, each with a dash.",
  });
}

function requestFor(session: Session, script: Script, node: SyntaxNode): WireRequest {
  const { request, diagnostics } =
    script.dialect === "docs"
      ? docsRequest(script.text, node, session.stash)
      : toWire(script.text, node, { api, previousResponse: session.last?.text });
  if (request) return request;
  throw new PlacedFailure(
    script,
    diagnostics.find(isError) ?? { from: node.from, message: "Not a request." },
  );
}
