import { CATCH_KINDS } from "../../../core/run/expectations.ts";
import { describeError } from "../../../core/text/wording.ts";
import type { LineDiagnostic } from "../../reporters/reporter.ts";
import { compileJavaPattern } from "../java/pattern.ts";
import { compileSubstitution } from "../java/rewrite.ts";
import type { Page, Part, Rewrite } from "../model.ts";
import { type Block, type Marker, type MarkerName, readText } from "./block.ts";

type Role = "setup" | "teardown" | "response" | "request";

/** A block that is tested, with what its markers say. */
export interface MarkedSnippet {
  role: Role;
  /** The line of the marker that gives the role, or else of the block. */
  roleLine: number;
  part: Part;
  skip?: string;
  /** The line of the `continued` modifier. */
  continuedLine?: number;
  /** Errors that count only if the snippet runs. */
  runErrors: LineDiagnostic[];
}

const SHELLS = ["sh", "shell", "bash"];
const RESPONSE_MODIFIERS = ["s", "skip", "non_json"];

export function isUnconverted(block: Block): boolean {
  if (findMarker(block, "CONSOLE", "NOTCONSOLE", "TESTRESPONSE")) return false;
  if (SHELLS.includes(block.language)) return block.lines.some((line) => line.includes("curl"));
  return block.language === "js";
}

/** Reads a block's markers, and adds a diagnostic to the page for each misuse. Undefined if the block is not tested. */
export function readSnippet(block: Block, page: Page): MarkedSnippet | undefined {
  const [role, marker] = findRole(block);
  if (!role) return undefined;
  checkNotConsole(block, role, page);
  const modifiers = block.markers.flatMap((each) =>
    parseModifiers(each, page.errors).filter((modifier) => fits(modifier, each, role, page)),
  );
  return {
    role,
    roleLine: marker?.line ?? block.line,
    part: createPart(block, role, modifiers),
    skip: listTexts(modifiers, "skip").map((reason) => reason || "No reason given")[0],
    continuedLine: modifiers.find(({ name }) => name === "continued")?.line,
    runErrors: modifiers.flatMap(checkModifier),
  };
}

function findMarker(block: Block, ...names: MarkerName[]): Marker | undefined {
  return block.markers.find((marker) => names.includes(marker.name));
}

function findRole(block: Block): [Role?, Marker?] {
  const setup = findMarker(block, "TESTSETUP");
  if (setup) return ["setup", setup];
  const teardown = findMarker(block, "TEARDOWN");
  if (teardown) return ["teardown", teardown];
  if (block.language === "console-result" || findMarker(block, "TESTRESPONSE")) return ["response"];
  if (block.language === "console" || findMarker(block, "CONSOLE", "TEST")) return ["request"];
  return [];
}

function checkNotConsole(block: Block, role: Role, page: Page): void {
  const line = findMarker(block, "NOTCONSOLE")?.line;
  if (line === undefined) return;
  if (findMarker(block, "CONSOLE")) {
    const message = "A snippet cannot be both CONSOLE and NOTCONSOLE. Remove one.";
    page.errors.push({ line, message });
  } else if (role === "request" && !findMarker(block, "TEST")) {
    const message =
      "NOTCONSOLE does not keep a console block from running. Change its language, or use TEST[skip:REASON].";
    page.warnings.push({ line, message });
  }
}

/** Real manuals have `TEST` modifiers without effect under responses and set-ups, so those are only warnings. */
function fits({ name, line }: Modifier, marker: Marker, role: Role, page: Page): boolean {
  if (role === "response") {
    if (RESPONSE_MODIFIERS.includes(name)) return true;
    const message = `${name} means nothing under a response. Move it to the request's TEST marker.`;
    if (marker.name === "TESTRESPONSE") page.errors.push({ line, message });
    else if (name !== "continued") page.warnings.push({ line, message });
    return false;
  }
  if (name === "non_json") {
    const message = "non_json describes a response. Move it to the response's TESTRESPONSE marker.";
    page.errors.push({ line, message });
    return false;
  }
  if (role !== "request" && (name === "skip" || name === "continued")) {
    const message = `${name} means nothing under a ${role} block, which runs with every test. Move it to a test.`;
    page.warnings.push({ line, message });
    return false;
  }
  return true;
}

function createPart(block: Block, role: Role, modifiers: Modifier[]): Part {
  const rewrites = modifiers.flatMap(({ name, text, replacement }): Rewrite[] => {
    if (name === "s") return [{ pattern: text, replacement }];
    return name === "non_json" ? [name] : [];
  });
  const snippet = { line: block.line, textLine: block.line + 1, text: readText(block), rewrites };
  if (role === "response") return { kind: "response", ...snippet };
  return {
    kind: "request",
    ...snippet,
    dialect: "docs",
    setups: listStepNames(modifiers, "setup"),
    teardowns: listStepNames(modifiers, "teardown"),
    catch: listTexts(modifiers, "catch").at(-1),
    warnings: listTexts(modifiers, "warning"),
    skipsShardFailures: modifiers.some(({ name }) => name === "skip_shard_failures"),
  };
}

function listTexts(modifiers: Modifier[], name: string): string[] {
  return modifiers.filter((modifier) => modifier.name === name).map(({ text }) => text);
}

function listStepNames(modifiers: Modifier[], name: string): string[] {
  return [...new Set(listTexts(modifiers, name).flatMap((names) => names.split(/,\s*/)))];
}

interface Modifier {
  line: number;
  /** As it is written before the colon. A substitution is `s`, and `_cat` is `non_json`. */
  name: string;
  /** What follows the colon, or a substitution's pattern. */
  text: string;
  replacement: string;
}

const UP_TO_SLASH = String.raw`(?:\\/|[^/])`;
const MODIFIER = new RegExp(
  `(?:${[
    `s/(${UP_TO_SLASH}+)/(${UP_TO_SLASH}*)/`,
    "skip:(.*)",
    "warning:(.+)",
    String.raw`catch:\s*(/${UP_TO_SLASH}+/|\S+)`,
    String.raw`(?:setup|teardown):\s*([^\s,]+(?:,\s*[^\s,]+)*)`,
    String.raw`(?:continued|skip_shard_failures|non_json|_cat)(?!\S)`,
  ].join("|")})\\s*`,
  "gsy",
);

/** Reads a marker's modifiers, and adds to `errors` the first that it cannot read. */
function parseModifiers(marker: Marker, errors: LineDiagnostic[]): Modifier[] {
  const text = marker.modifiers.trim();
  const matches = [...text.matchAll(MODIFIER)];
  const rest = text.slice(matches.reduce((length, match) => length + match[0].length, 0));
  if (rest !== "") {
    const message = `"${rest.slice(0, 60)}" is not a modifier. ${suggestModifier(rest, text)}`;
    errors.push({ line: marker.line, message });
  }
  return matches.map(([written, pattern, replacement = "", ...others]) => {
    const name = written.replace(/[\s:/].*/s, "").replace(/^_cat$/, "non_json");
    return { line: marker.line, name, text: pattern ?? others.join("").trim(), replacement };
  });
}

function suggestModifier(rest: string, text: string): string {
  if (rest.startsWith("s/") || text.slice(0, -rest.length).endsWith("/")) {
    return "Write s/PATTERN/REPLACEMENT/, with \\/ for a slash in either.";
  }
  return "Use s/PATTERN/REPLACEMENT/, continued, skip:REASON, setup:NAME, teardown:NAME, catch:KIND, warning:TEXT, skip_shard_failures or non_json, separated by spaces.";
}

/** Why a well-formed modifier could not be applied. That matters only where its snippet runs. */
function checkModifier({ line, name, text, replacement }: Modifier): LineDiagnostic[] {
  try {
    if (name === "s") compileSubstitution({ pattern: text, replacement });
    if (name === "catch") checkCatch(text);
    return [];
  } catch (error) {
    return [{ line, message: describeError(error) }];
  }
}

function checkCatch(kind: string): void {
  if (/^\/.+\/$/s.test(kind)) {
    compileJavaPattern(kind.slice(1, -1));
  } else if (!CATCH_KINDS.includes(kind)) {
    throw new Error(`"${kind}" cannot be caught. Use ${CATCH_KINDS.join(", ")} or /PATTERN/.`);
  }
}
