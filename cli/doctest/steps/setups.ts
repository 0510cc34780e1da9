import { type Document, isAlias, isMap, isNode, isScalar, isSeq, type YAMLError } from "yaml";
import { describeError } from "../../../core/text/wording.ts";
import { formatDiagnostic } from "../../diagnostic.ts";
import { EXIT, Failure } from "../../failure.ts";
import { type Input, readInputs } from "../../input.ts";
import type { Setup } from "../run/session.ts";
import { isMap as isValueMap, parseYamlDocument, UnusableYaml, type Value } from "../run/value.ts";
import { places } from "./places.ts";

const SHAPE = "a list of steps, or Console text after a |";

/** Reads a `--setups` file. Rejects with a `Failure` that points at the first mistake in its form. */
export async function readSetups(path: string): Promise<Map<string, Setup>> {
  const [input] = await readInputs([path]);
  return input ? setupsIn(input) : new Map();
}

function setupsIn(input: Input): Map<string, Setup> {
  const document = readDocument(input);
  const [error] = document.errors;
  if (error) throw mistake(input, error.pos[0], adviceOn(error, input));

  const setups = new Map<string, Setup>();
  const root = document.contents;
  if (root === null || (isScalar(root) && root.value === null)) return setups;
  if (!isMap(root)) throw mistake(input, startOf(root), `Write each set-up as a name, a colon and ${SHAPE}.`);
  for (const { key, value } of root.items) {
    if (!isScalar(key)) throw mistake(input, startOf(key), "The name of a set-up must be plain text.");
    const name = key.source;
    if (setups.has(name)) throw mistake(input, startOf(key), `There is already a set-up named ${name}.`);
    const node = isAlias(value) ? value.resolve(document) : value;
    if (isScalar(node) && typeof node.value === "string") setups.set(name, node.value);
    else if (isSeq(node))
      setups.set(
        name,
        node.items.map((item) => stepAt(input, document, item)),
      );
    else throw mistake(input, startOf(key), `The set-up ${name} must be ${SHAPE}.`);
  }
  return setups;
}

function readDocument(input: Input): Document.Parsed {
  // The parser knows no lone carriage return. The length stays, and so do the positions.
  const text = input.text.replace(/\r(?!\n)/g, "\n");
  try {
    return parseYamlDocument(text, { merge: true });
  } catch (error) {
    if (!(error instanceof UnusableYaml)) throw error;
    throw mistake(input, error.position, `Cannot read this set-up. ${error.message}.`);
  }
}

function adviceOn({ code, message, pos }: YAMLError, input: Input): string {
  if (code === "MULTIPLE_DOCS") return "Keep all set-ups in one YAML document.";
  const { lineText } = input.locate(pos[0]);
  if (lineText.startsWith("```")) return "This is a Markdown fence. Remove it, and the one that closes it.";
  if (lineText.includes("\u00a0"))
    return `This is not valid YAML, and the line has a no-break space. ${message}.`;
  return `This is not valid YAML. ${message}.`;
}

function stepAt(input: Input, document: Document, node: unknown): Value {
  let step: Value;
  try {
    step = isNode(node) ? node.toJS(document) : null;
  } catch (error) {
    throw mistake(input, startOf(node), `Cannot read this step. ${describeError(error)}.`);
  }
  if (!isValueMap(step) || Object.keys(step).length !== 1) {
    const advice = "Start each with a dash, and indent what belongs to it.";
    throw mistake(input, startOf(node), `A step has one key, such as do or match. ${advice}`);
  }
  places.set(step, `${input.name}:${input.locate(startOf(node)).line}`);
  return step;
}

function startOf(node: unknown): number {
  return (isNode(node) && node.range?.[0]) || 0;
}

function mistake(input: Input, from: number, message: string): Failure {
  return new Failure(EXIT.usage, formatDiagnostic(input, { from, severity: "error", message }));
}
