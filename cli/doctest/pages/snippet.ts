import type { Page, Part, Remark, Rewrite } from "../model.ts";
import { type Block, textOf } from "./block.ts";
import type { Marker, MarkerName } from "./marker.ts";
import { faultsOf, type Modifier, parseModifiers } from "./modifiers.ts";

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
  faults: Remark[];
}

const SHELLS = ["sh", "shell", "bash"];
const RESPONSE_MODIFIERS = ["s", "skip", "non_json"];

export function isUnconverted(block: Block): boolean {
  if (markerOf(block, "CONSOLE", "NOTCONSOLE", "TESTRESPONSE")) return false;
  if (SHELLS.includes(block.language)) return block.lines.some((line) => line.includes("curl"));
  return block.language === "js";
}

/** Reads a block's markers and adds their misuses to the page. Nothing if it is not tested. */
export function markedSnippet(block: Block, page: Page): MarkedSnippet | undefined {
  const [role, marker] = roleOf(block);
  if (!role) return undefined;
  checkNotConsole(block, role, page);
  const modifiers = block.markers.flatMap((each) =>
    parseModifiers(each, page.errors).filter((modifier) => fits(modifier, each, role, page)),
  );
  return {
    role,
    roleLine: marker?.line ?? block.line,
    part: partOf(block, role, modifiers),
    skip: textsOf(modifiers, "skip")[0],
    continuedLine: modifiers.find(({ name }) => name === "continued")?.line,
    faults: modifiers.flatMap(faultsOf),
  };
}

function markerOf(block: Block, ...names: MarkerName[]): Marker | undefined {
  return block.markers.find((marker) => names.includes(marker.name));
}

function roleOf(block: Block): [Role?, Marker?] {
  const setup = markerOf(block, "TESTSETUP");
  if (setup) return ["setup", setup];
  const teardown = markerOf(block, "TEARDOWN");
  if (teardown) return ["teardown", teardown];
  if (block.language === "console-result" || markerOf(block, "TESTRESPONSE")) return ["response"];
  if (block.language === "console" || markerOf(block, "CONSOLE", "TEST")) return ["request"];
  return [];
}

function checkNotConsole(block: Block, role: Role, page: Page): void {
  const line = markerOf(block, "NOTCONSOLE")?.line;
  if (line === undefined) return;
  if (markerOf(block, "CONSOLE")) {
    const message = "A snippet cannot be both CONSOLE and NOTCONSOLE. Remove one.";
    page.errors.push({ line, message });
  } else if (role === "request" && !markerOf(block, "TEST")) {
    const message =
      "NOTCONSOLE does not keep a console block from running. Change its language, or use TEST[skip:REASON].";
    page.warnings.push({ line, message });
  }
}

/** Real manuals have idle `TEST` modifiers under responses and set-ups, so those only warn. */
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

function partOf(block: Block, role: Role, modifiers: Modifier[]): Part {
  const rewrites = modifiers.flatMap((modifier): Rewrite[] => {
    if (modifier.name === "s") return [modifier.substitution];
    return modifier.name === "non_json" ? ["non_json"] : [];
  });
  const snippet = { line: block.line, textLine: block.line + 1, text: textOf(block), rewrites };
  if (role === "response") return { kind: "response", ...snippet };
  return {
    kind: "request",
    ...snippet,
    dialect: "docs",
    setups: stepNamesOf(modifiers, "setup"),
    teardowns: stepNamesOf(modifiers, "teardown"),
    catch: textsOf(modifiers, "catch").at(-1),
    warnings: textsOf(modifiers, "warning"),
    skipsShardFailures: modifiers.some(({ name }) => name === "skip_shard_failures"),
  };
}

function textsOf(modifiers: Modifier[], name: Modifier["name"]): string[] {
  return modifiers.flatMap((each) => (each.name === name && "text" in each ? [each.text] : []));
}

function stepNamesOf(modifiers: Modifier[], name: Modifier["name"]): string[] {
  const names = modifiers.flatMap((each) => (each.name === name && "names" in each ? each.names : []));
  return [...new Set(names)];
}
