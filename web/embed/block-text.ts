const CALLOUTS = ".conum, .conum + b, img, .md-annotation, .code-callout";
const LINE_NUMBERS =
  ".linenos, .line-numbers, .line-number, .gutter, .ln, :is(span, pre).lineno, [class*=codeLineNumber]";
const CONTROLS = "button, nav, script, style";
/** Elements that are a line each, whether or not they hold a line break. */
const LINES = "div, li, tr, .token-line";

/** Stands where a callout was. HTML cannot hold this character. */
const MARK = "\0";
/** A run of callouts, with the comment sign that hid it from the language. */
const MARKED = /[ \t]*(?:(?:\/\/|#|--|;;) ?)?(?:(?:<!--)?\0(?:-->)?[ \t]*)+/g;
/** Callouts that a renderer left as text, `<1>` and `# (1)!`, or else a literal string, which is kept. */
const WRITTEN = /("""[\s\S]*?""")|[ \t]*(?:(?:(?:\/\/|#) ?)?(?:<\d+> *)+| (?:\/\/|#) ?\(\d+\)!?)$/gm;
/** highlight.js 11 throws away the markup of Asciidoctor's callouts, and leaves `(1)`. */
const FLATTENED = /("""[\s\S]*?""")|(?: +(?:\/\/|#))?(?: +\(\d+\))+$/gm;

/** What the author wrote in a code block, without what a renderer added. */
export function blockText(pre: Element): string {
  const text = textInside(pre.querySelector(":scope > code") ?? pre)
    .replace(MARKED, "")
    .replace(WRITTEN, "$1");
  return (pre.matches(".highlightjs") ? text.replace(FLATTENED, "$1") : text).trim();
}

function textInside(element: Element): string {
  const nodes = element.matches("table, tbody, tr") ? element.children : element.childNodes;
  return Array.from<Node>(nodes).map(textOf).join("");
}

function textOf(node: Node): string {
  if (node instanceof Text) return node.data;
  if (!(node instanceof Element) || node.matches(`${LINE_NUMBERS}, ${CONTROLS}`)) return "";
  if (node.matches(CALLOUTS)) return MARK;
  if (node.matches("br")) return "\n";
  const text = textInside(node);
  // Prettify props an empty line open with a no-break space.
  return node.matches(LINES) ? `${text.replace(/^\u00a0$|\n+$/, "")}\n` : text;
}
