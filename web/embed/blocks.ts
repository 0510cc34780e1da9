import { blockText } from "./block-text.ts";

const LANGUAGE_CLASS = /^(?:language|lang|highlight)-(.+)/;
const LEADING_COMMENTS = /\s+|(?:#|\/\/).*|\/\*[\s\S]*?\*\//gy;
/** A method in any case, but `head` in small letters is the shell command. */
const REQUEST = /^(?:GET|POST|PUT|DELETE|PATCH|OPTIONS)[ \t]+\S/i;
const HEAD_REQUEST = /^HEAD[ \t]+\S/;
/** With no language to go by: a method in capitals, and not raw HTTP or SQL. */
const UNMISTAKABLE = /^[A-Z]+[ \t]+(?!FROM |.* HTTP\/\d)/;

/** The element that the buttons follow: the block, or the table that sets line numbers beside it. */
export function frameOf(pre: Element): Element {
  return pre.closest("td.code, td.lntd")?.closest("table") ?? pre;
}

const texts = new WeakMap<Element, string>();

/** Has the block around a changed node read again. */
export function forgetText(changed: Node): void {
  for (let node: Node | null = changed; node; node = node.parentNode) {
    if (node instanceof HTMLPreElement) texts.delete(node);
  }
}

/** The text of a `pre` element, if it is a Console block. Shell sessions are also called `console`. */
export function requestsIn(pre: Element): string | undefined {
  if (pre.parentElement?.closest("pre, [contenteditable=true], .searchpad-ignore")) return undefined;
  const languages = languagesOf(pre);
  // MkDocs names no language unless it is told to.
  const isUnnamed = !languages && frameOf(pre).parentElement?.matches("div.highlight, div.codehilite");
  if (!isUnnamed && !languages?.includes("console")) return undefined;

  const text = texts.get(pre) ?? blockText(pre);
  texts.set(pre, text);
  const start = text.replace(LEADING_COMMENTS, "");
  if (isUnnamed && !UNMISTAKABLE.test(start)) return undefined;
  return REQUEST.test(start) || HEAD_REQUEST.test(start) ? text : undefined;
}

/** The names on the innermost element that has any. A highlighter can add its own beside the author's. */
function languagesOf(pre: Element): string[] | undefined {
  const wrapper = frameOf(pre).parentElement;
  return [pre.querySelector(":scope > code"), pre, wrapper, wrapper?.parentElement]
    .map((element) => (element?.matches("code, pre, div, figure") ? namesOn(element) : []))
    .find((names) => names.length > 0);
}

function namesOn(element: Element): string[] {
  const attributes = ["data-lang", "data-language", ...(element.matches("pre") ? ["lang"] : [])];
  return [
    ...attributes.map((name) => element.getAttribute(name)),
    ...[...element.classList].map((name) => (name === "console" ? name : LANGUAGE_CLASS.exec(name)?.[1])),
  ].flatMap((name) => name?.toLowerCase() || []);
}
