const LANGUAGE_CLASS = /^(?:language|lang|highlight)-(.+)/;
const LEADING_COMMENTS = /\s+|(?:#|\/\/).*|\/\*[\s\S]*?\*\//gy;
/** A method in any case, but `head` in small letters is the shell command. */
const REQUEST = /^(?:GET|POST|PUT|DELETE|PATCH|OPTIONS)[ \t]+\S/i;
const HEAD_REQUEST = /^HEAD[ \t]+\S/;
/** A block without a language must start with a method in capitals, and not be raw HTTP or SQL. */
const UNMISTAKABLE = /^[A-Z]+[ \t]+(?!FROM |.* HTTP\/\d)/;

const CALLOUTS = ".conum, .conum + b, img, .md-annotation, .code-callout";
const LINE_NUMBERS =
  ".linenos, .line-numbers, .line-number, .gutter, .ln, :is(span, pre).lineno, [class*=codeLineNumber]";
const CONTROLS = "button, nav, script, style";
/** Elements that are a line each, whether or not they hold a line break. */
const LINES = "div, li, tr, .token-line";

/** Replaces a callout. HTML cannot hold this character. */
const MARK = "\0";
/** A run of callouts, with the comment sign that hid it from the language. */
const MARKED = /[ \t]*(?:(?:\/\/|#|--|;;) ?)?(?:(?:<!--)?\0(?:-->)?[ \t]*)+/g;
/** Callouts that a renderer left as text, `<1>` and `# (1)!`, or else a literal string, which is kept. */
const WRITTEN = /("""[\s\S]*?""")|[ \t]*(?:(?:(?:\/\/|#) ?)?(?:<\d+> *)+| (?:\/\/|#) ?\(\d+\)!?)$/gm;
/** highlight.js 11 throws away the markup of Asciidoctor's callouts, and leaves `(1)`. */
const FLATTENED = /("""[\s\S]*?""")|(?: +(?:\/\/|#))?(?: +\(\d+\))+$/gm;

/** The element that the buttons follow: the block, or the table that sets line numbers beside it. */
export function findFrame(pre: Element): Element {
  return pre.closest("td.code, td.lntd")?.closest("table") ?? pre;
}

const texts = new WeakMap<Element, string>();

/** Drops the cached text of the block around a changed node. */
export function forgetText(changed: Node): void {
  for (let node: Node | null = changed; node; node = node.parentNode) {
    if (node instanceof HTMLPreElement) texts.delete(node);
  }
}

/** The text of a `pre` element, if it is a Console block. Shell sessions are also called `console`. */
export function findRequests(pre: Element): string | undefined {
  if (pre.parentElement?.closest("pre, [contenteditable=true], .searchpad-ignore")) return undefined;
  const languages = findLanguages(pre);
  // MkDocs names no language unless it is told to.
  const isUnnamed = !languages && findFrame(pre).parentElement?.matches("div.highlight, div.codehilite");
  if (!isUnnamed && !languages?.includes("console")) return undefined;

  const text = texts.get(pre) ?? readBlock(pre);
  texts.set(pre, text);
  const start = text.replace(LEADING_COMMENTS, "");
  if (isUnnamed && !UNMISTAKABLE.test(start)) return undefined;
  return REQUEST.test(start) || HEAD_REQUEST.test(start) ? text : undefined;
}

/** The names on the innermost element that has any. A highlighter can add its own beside the author's. */
function findLanguages(pre: Element): string[] | undefined {
  const wrapper = findFrame(pre).parentElement;
  return [pre.querySelector(":scope > code"), pre, wrapper, wrapper?.parentElement]
    .map((element) => (element?.matches("code, pre, div, figure") ? readLanguageNames(element) : []))
    .find((names) => names.length > 0);
}

function readLanguageNames(element: Element): string[] {
  const attributes = ["data-lang", "data-language", ...(element.matches("pre") ? ["lang"] : [])];
  return [
    ...attributes.map((name) => element.getAttribute(name)),
    ...[...element.classList].map((name) => (name === "console" ? name : LANGUAGE_CLASS.exec(name)?.[1])),
  ].flatMap((name) => name?.toLowerCase() || []);
}

/** What the author wrote in a code block, without what a renderer added. */
function readBlock(pre: Element): string {
  const text = readChildren(pre.querySelector(":scope > code") ?? pre)
    .replace(MARKED, "")
    .replace(WRITTEN, "$1");
  return (pre.matches(".highlightjs") ? text.replace(FLATTENED, "$1") : text).trim();
}

function readChildren(element: Element): string {
  const nodes = element.matches("table, tbody, tr") ? element.children : element.childNodes;
  return Array.from<Node>(nodes).map(readNode).join("");
}

function readNode(node: Node): string {
  if (node instanceof Text) return node.data;
  if (!(node instanceof Element) || node.matches(`${LINE_NUMBERS}, ${CONTROLS}`)) return "";
  if (node.matches(CALLOUTS)) return MARK;
  if (node.matches("br")) return "\n";
  const text = readChildren(node);
  // Prettify fills an empty line with a no-break space.
  return node.matches(LINES) ? `${text.replace(/^\u00a0$|\n+$/, "")}\n` : text;
}
