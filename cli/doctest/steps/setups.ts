import { isAlias, isMap, isNode, isScalar, isSeq, type YAMLError } from "yaml";
import { type Failure, UsageError } from "../../failure.ts";
import { type Input, readInput } from "../../input.ts";
import { formatDiagnostic } from "../../terminal.ts";
import type { Setup, YamlStep } from "../run/session.ts";
import { parseYamlDocument, UnusableYaml, type YamlDocument } from "../run/yaml.ts";

const SHAPE = "a list of steps, or Console text after a |";

/** Reads a `--setups` file. Rejects with a `Failure` that points at the first error in its form. */
export async function readSetups(path: string): Promise<Map<string, Setup>> {
  const input = await readInput(path);
  const { document, values } = readDocument(input);
  const [error] = document.errors;
  if (error) throw failAt(input, error.pos[0], explainError(error, input));

  const setups = new Map<string, Setup>();
  const root = document.contents;
  if (root === null || (isScalar(root) && root.value === null)) return setups;
  if (!isMap(root))
    throw failAt(input, findStart(root), `Write each set-up as a name, a colon and ${SHAPE}.`);
  for (const { key, value } of root.items) {
    if (!isScalar(key)) throw failAt(input, findStart(key), "The name of a set-up must be plain text.");
    const name = key.source;
    if (setups.has(name)) throw failAt(input, findStart(key), `There is already a set-up named ${name}.`);
    const node = isAlias(value) ? value.resolve(document) : value;
    if (isScalar(node) && typeof node.value === "string") setups.set(name, node.value);
    else if (isSeq(node)) setups.set(name, readSteps(input, values, node.items));
    else throw failAt(input, findStart(key), `The set-up ${name} must be ${SHAPE}.`);
  }
  return setups;
}

function readDocument(input: Input): YamlDocument {
  // The parser does not take a lone carriage return for a line break. This replacement keeps every position.
  const text = input.text.replace(/\r(?!\n)/g, "\n");
  try {
    return parseYamlDocument(text, { merge: true });
  } catch (error) {
    if (!(error instanceof UnusableYaml)) throw error;
    throw failAt(input, error.position, `Cannot read this set-up. ${error.message}.`);
  }
}

function explainError({ code, message, pos }: YAMLError, input: Input): string {
  if (code === "MULTIPLE_DOCS") return "Keep all set-ups in one YAML document.";
  const { lineText } = input.locate(pos[0]);
  if (lineText.startsWith("```")) return "This is a Markdown fence. Remove it, and the one that closes it.";
  if (lineText.includes("\u00a0"))
    return `This is not valid YAML, and the line has a no-break space. ${message}.`;
  return `This is not valid YAML. ${message}.`;
}

function readSteps(input: Input, values: YamlDocument["values"], nodes: unknown[]): YamlStep[] {
  return nodes.map((node) => {
    const value = values.get(node);
    const from = findStart(node);
    if (value instanceof Map && value.size === 1)
      return { value, location: `${input.name}:${input.locate(from).line}` };
    const advice = "Start each with a dash, and indent what belongs to it.";
    throw failAt(input, from, `A step has one key, such as do or match. ${advice}`);
  });
}

function findStart(node: unknown): number {
  return (isNode(node) && node.range?.[0]) || 0;
}

function failAt(input: Input, from: number, message: string): Failure {
  return new UsageError(formatDiagnostic(input, { from, severity: "error", message }));
}
