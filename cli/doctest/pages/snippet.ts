import type { LineDiagnostic } from "../../reporters/reporter.ts";
import type { Page, Part, Rewrite } from "../model.ts";
import type { Marker, MarkerName } from "./block.ts";
import { type Block, readText } from "./block.ts";
import { checkModifier, type Modifier, parseModifiers } from "./modifiers.ts";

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
