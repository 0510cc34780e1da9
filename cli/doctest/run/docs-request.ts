import type { SyntaxNode } from "@lezer/common";
import { compactJson } from "../../../core/json/compact.ts";
import { type Diagnostic, isError } from "../../../core/language/diagnostic.ts";
import { isBranch } from "../../../core/language/grammar/nodes.ts";
import { readHeaders } from "../../../core/language/headers.ts";
import { findUrl, listDocuments, readMethod } from "../../../core/language/requests.ts";
import { sliceText } from "../../../core/language/source.ts";
import { syntaxErrors } from "../../../core/language/syntax-errors.ts";
import { urlError } from "../../../core/language/url.ts";
import { Variables } from "../../../core/language/variables.ts";
import { assembled, type WireResult } from "../../../core/language/wire.ts";
import { selectApi } from "../../../definitions/api.ts";
import type { Path } from "./path.ts";
import type { Stash } from "./stash.ts";
import { tripleAsJson } from "./triple-quotes.ts";
import { parseJson, toJson, toText } from "./value.ts";

const api = selectApi();

const HEAD = new Set(["Method", "Url", "Header"]);
const TEXTS = new Set(["String", "TripleString", "PropertyName", "Variable"]);

/** The bytes that a request of the docs dialect stands for. */
export function docsRequest(text: string, node: SyntaxNode, stash: Stash): WireResult {
  const mistakes = syntaxErrors(text, node);
  const urlNode = findUrl(node);
  if (!urlNode) return { diagnostics: mistakes };
  const typed = sliceText(text, urlNode);
  const url = resolveUrl(typed, stash);
  const diagnostics: Diagnostic[] = [urlError(url, typed, urlNode) ?? []].flat();
  const headers = readHeaders(text, node, new Variables({}, []), diagnostics);
  if (diagnostics.some(isError)) return { diagnostics };
  for (const [name, value] of Object.entries(headers)) headers[name] = stash.interpolate(value);

  const lines =
    mistakes.length > 0
      ? [bodyAsWritten(text, node, stash)]
      : listDocuments(node).map((document) => documentLine(text, document, stash));
  return { request: assembled(readMethod(text, node), { url, headers }, lines, { api }), diagnostics };
}

function documentLine(text: string, document: SyntaxNode, stash: Stash): string {
  return tokensOf(text, document, stash)
    .map(({ wire }) => wire)
    .join("");
}

/** A whole segment or parameter value counts as a whole string. */
function resolveUrl(url: string, stash: Stash): string {
  return url.replace(/\$\{[^{}]+\}|(?<=^|[/=])\$[^{/?&][^/?&]*/g, (written) => {
    const value = toText(stash.resolve(written));
    // What would otherwise end the value, or be read as an escape.
    return value === written ? written : value.replace(/[\s%?&]/g, encodeURIComponent);
  });
}

interface Token {
  node: SyntaxNode;
  wire: string;
}

function tokensOf(text: string, node: SyntaxNode, stash: Stash, position: Path = []): Token[] {
  if (node.type.isSkipped) return [];
  if (!isBranch(node)) return [{ node, wire: onWire(text, node, stash, position) }];
  const tokens: Token[][] = [];
  let key: string | undefined = node.name === "Array" ? "0" : undefined;
  for (let child = node.firstChild; child; child = child.nextSibling) {
    const own = tokensOf(text, child, stash, key === undefined ? position : [...position, key]);
    tokens.push(own);
    if (child.name === "PropertyName") key = toText(parseJson(own[0]?.wire ?? "") ?? "");
    else if (child.name === "," && node.name === "Array") key = String(Number(key) + 1);
  }
  return tokens.flat();
}

function onWire(text: string, node: SyntaxNode, stash: Stash, position: Path): string {
  const typed = sliceText(text, node);
  if (node.name === "PlainDocument") return compactJson(typed);
  if (!TEXTS.has(node.name)) return typed;
  const token = typed.startsWith('"""') && !node.firstChild ? tripleAsJson(typed) : typed;
  if (!token.includes("$")) return token;
  const written = token.startsWith("$") ? token : parseJson(token.replace(/^"\$.*/, withDotsEscaped));
  if (typeof written !== "string") return token;
  const value = stash.resolve(written, position);
  if (value === written) return token;
  return toJson(node.name === "PropertyName" ? toText(value) : value);
}

/** `\.` belongs in a reference, though JSON has no such escape. */
function withDotsEscaped(token: string): string {
  return token.replace(/(?<!\\)\\+\./g, "\\\\.");
}

/** A page may show a broken body on purpose, so the cluster is the one to judge it. */
function bodyAsWritten(text: string, request: SyntaxNode, stash: Stash): string {
  let body = "";
  let done = request.from;
  for (let child = request.firstChild; child; child = child.nextSibling) {
    if (HEAD.has(child.name)) {
      done = child.to;
      continue;
    }
    for (const { node, wire } of tokensOf(text, child, stash)) {
      body += text.slice(done, node.from) + wire;
      done = node.to;
    }
  }
  return body.trim();
}
