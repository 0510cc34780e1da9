import type { SyntaxNode } from "@lezer/common";
import { compactJson } from "../../../core/json/tokens.ts";
import { type Diagnostic, isError } from "../../../core/language/diagnostic.ts";
import { isBranch } from "../../../core/language/grammar/nodes.ts";
import { findUrl, listDocuments, readMethod } from "../../../core/language/requests.ts";
import { sliceText } from "../../../core/language/source.ts";
import { findSyntaxErrors } from "../../../core/language/syntax-errors.ts";
import { findUrlError } from "../../../core/language/url.ts";
import { Variables } from "../../../core/language/variables.ts";
import { assembleRequest, readHeaders, type WireResult } from "../../../core/language/wire.ts";
import { type Path, parseJson, toJson, toText } from "../../../core/run/value.ts";
import type { Session } from "./session.ts";
import type { Stash } from "./stash.ts";

const HEAD = new Set(["Method", "Url", "Header"]);
const TEXTS = new Set(["String", "TripleString", "PropertyName", "Variable"]);

/** The bytes that a request of the docs dialect stands for. */
export function compileDocsRequest(text: string, node: SyntaxNode, { api, stash }: Session): WireResult {
  const errors = findSyntaxErrors(text, node);
  const urlNode = findUrl(node);
  if (!urlNode) return { diagnostics: errors };
  const typed = sliceText(text, urlNode);
  const url = resolveUrl(typed, stash);
  const diagnostics: Diagnostic[] = [findUrlError(url, typed, urlNode) ?? []].flat();
  const headers = readHeaders(text, node, new Variables({}, []), diagnostics);
  if (diagnostics.some(isError)) return { diagnostics };
  for (const [name, value] of Object.entries(headers)) headers[name] = stash.interpolate(value);

  const compileDocument = (document: SyntaxNode): string =>
    listTokens(text, document, stash)
      .map(({ wire }) => wire)
      .join("");
  const lines =
    errors.length > 0 ? [compileBrokenBody(text, node, stash)] : listDocuments(node).map(compileDocument);
  return { request: assembleRequest(readMethod(text, node), { url, headers }, lines, { api }), diagnostics };
}

/** A bare reference such as `$body.id` counts only if it is a whole segment or a whole parameter value. */
function resolveUrl(url: string, stash: Stash): string {
  return url.replace(/\$\{[^{}]+\}|(?<=^|[/=])\$[^{/?&][^/?&]*/g, (written) => {
    const value = toText(stash.resolve(written));
    // These characters would end the value, or be read as an escape.
    return value === written ? written : value.replace(/[\s%?&]/g, encodeURIComponent);
  });
}

interface Token {
  node: SyntaxNode;
  wire: string;
}

function listTokens(text: string, node: SyntaxNode, stash: Stash, position: Path = []): Token[] {
  if (node.type.isSkipped) return [];
  if (!isBranch(node)) return [{ node, wire: compileToken(text, node, stash, position) }];
  const tokens: Token[][] = [];
  let key: string | undefined = node.name === "Array" ? "0" : undefined;
  for (let child = node.firstChild; child; child = child.nextSibling) {
    const own = listTokens(text, child, stash, key === undefined ? position : [...position, key]);
    tokens.push(own);
    if (child.name === "PropertyName") key = toText(parseJson(own[0]?.wire ?? "") ?? "");
    else if (child.name === "," && node.name === "Array") key = String(Number(key) + 1);
  }
  return tokens.flat();
}

function compileToken(text: string, node: SyntaxNode, stash: Stash, position: Path): string {
  const typed = sliceText(text, node);
  if (node.name === "PlainDocument") return compactJson(typed);
  if (!TEXTS.has(node.name)) return typed;
  const token = typed.startsWith('"""') && !node.firstChild ? tripleToJson(typed) : typed;
  if (!token.includes("$")) return token;
  const written = token.startsWith("$") ? token : parseJson(token.replace(/^"\$.*/, escapeDots));
  if (typeof written !== "string") return token;
  const value = stash.resolve(written, position);
  if (value === written) return token;
  return toJson(node.name === "PropertyName" ? toText(value) : value);
}

/** A reference may hold `\.`, although JSON has no such escape. */
function escapeDots(token: string): string {
  return token.replace(/(?<!\\)\\+\./g, "\\\\.");
}

/** A page may show a broken body on purpose, so it is sent with its layout and its errors. */
function compileBrokenBody(text: string, request: SyntaxNode, stash: Stash): string {
  let body = "";
  let done = request.from;
  for (let child = request.firstChild; child; child = child.nextSibling) {
    if (HEAD.has(child.name)) {
      done = child.to;
      continue;
    }
    for (const { node, wire } of listTokens(text, child, stash)) {
      body += text.slice(done, node.from) + wire;
      done = node.to;
    }
  }
  return body.trim();
}

/** A `"""` token as JSON. Unlike in the playground, a backslash passes through for JSON to read. */
function tripleToJson(token: string): string {
  const escaped = token
    .slice(3, -3)
    .replace(/\\.|["\n\r\t]/g, (found) => (found.length > 1 ? found : JSON.stringify(found).slice(1, -1)));
  return `"${escaped}"`;
}

/** Makes JSON of each `"""` string in a text. What follows one stays on its line. */
export function replaceTriples(text: string): string {
  return text.replace(/"""[\s\S]*?"{3,}|"[^"\\\n]*(?:\\.[^"\\\n]*)*"?/g, (token) =>
    token.startsWith('"""') ? tripleToJson(token) + token.replace(/[^\n]/g, "") : token,
  );
}
