import type { Page, Remark, RequestSnippet, Test } from "../model.ts";
import { scanAsciiDoc } from "./asciidoc.ts";
import { groupSnippets } from "./grouping.ts";
import { scanMarkdown } from "./markdown.ts";
import { isUnconverted, type MarkedSnippet, markedSnippet } from "./snippet.ts";

const MARKDOWN_FILE = /\.(?:md|mdx|markdown)$/i;
const CONSOLE_FILE = /\.console$/i;

export function emptyPage(file: string): Page {
  return { file, setup: [], teardown: [], tests: [], unconverted: [], warnings: [], errors: [] };
}

/** Finds the tests of a page. The file's extension gives the format, by default AsciiDoc. */
export function readPage(file: string, text: string): Page {
  const content = text.replace(/^\uFEFF/, "");
  const page = emptyPage(file);
  if (CONSOLE_FILE.test(file)) return { ...page, tests: consoleTests(content) };

  const lines = content.split(/\r\n?|\n/);
  const scan = MARKDOWN_FILE.test(file) ? scanMarkdown(lines) : scanAsciiDoc(lines);
  const snippets: MarkedSnippet[] = [];
  for (const block of scan.blocks) {
    const snippet = markedSnippet(block, page);
    if (snippet) snippets.push(snippet);
    if (isUnconverted(block)) page.unconverted.push(block.line);
    if (block.isClosed) continue;
    const message = "This block is never closed, so it takes the rest of the page. Close it.";
    (snippet ? page.errors : page.warnings).push({ line: block.line, message });
  }
  groupSnippets(snippets, page);
  return {
    ...page,
    warnings: byLine([...scan.warnings, ...page.warnings]),
    errors: byLine([...scan.errors, ...page.errors]),
  };
}

function consoleTests(text: string): Test[] {
  if (text.trim() === "") return [];
  const request: RequestSnippet = {
    kind: "request",
    dialect: "console",
    line: 1,
    textLine: 1,
    text: text.endsWith("\n") ? text : `${text}\n`,
    rewrites: [],
    setups: [],
    teardowns: [],
    warnings: [],
    skipsShardFailures: false,
  };
  return [{ line: 1, parts: [request] }];
}

function byLine(remarks: Remark[]): Remark[] {
  return remarks.toSorted((first, second) => first.line - second.line);
}
