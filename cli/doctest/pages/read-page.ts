import type { Page, RequestSnippet, Test } from "../model.ts";
import { scanAsciiDoc } from "./asciidoc.ts";
import { scanMarkdown } from "./markdown.ts";
import { isUnconverted, type MarkedSnippet, readSnippet } from "./snippet.ts";

const MARKDOWN_FILE = /\.(?:md|mdx|markdown)$/i;
const CONSOLE_FILE = /\.console$/i;

export function createEmptyPage(file: string): Page {
  return { file, setup: [], teardown: [], tests: [], unconverted: [], warnings: [], errors: [] };
}

/** Finds the tests of a page. The file's extension gives the format, by default AsciiDoc. */
export function readPage(file: string, text: string): Page {
  const content = text.replace(/^\uFEFF/, "");
  const page = createEmptyPage(file);
  if (CONSOLE_FILE.test(file)) return { ...page, tests: createConsoleTests(content) };

  const lines = content.split(/\r\n?|\n/);
  const scan = MARKDOWN_FILE.test(file) ? scanMarkdown : scanAsciiDoc;
  const snippets: MarkedSnippet[] = [];
  for (const block of scan(lines, page)) {
    const snippet = readSnippet(block, page);
    if (snippet) snippets.push(snippet);
    if (isUnconverted(block)) page.unconverted.push(block.line);
    if (block.isClosed) continue;
    const message = "This block is never closed, so it takes the rest of the page. Close it.";
    (snippet ? page.errors : page.warnings).push({ line: block.line, message });
  }
  groupSnippets(snippets, page);
  for (const list of [page.warnings, page.errors]) list.sort((first, second) => first.line - second.line);
  return page;
}

function createConsoleTests(text: string): Test[] {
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

/** A set-up, a teardown or a test: its first snippet, then its continuations and responses. */
type Group = [MarkedSnippet, ...MarkedSnippet[]];

/** Fills in a page's set-up, teardown and tests, and the errors in their order. */
function groupSnippets(snippets: MarkedSnippet[], page: Page): void {
  const groups: Group[] = [];
  for (const snippet of snippets) {
    if (snippet.role === "response" && snippet.skip) continue;
    const previous = groups.at(-1);
    const message = checkOrder(snippet, groups);
    if (message) page.errors.push({ line: snippet.continuedLine ?? snippet.roleLine, message });
    if (snippet.role === "response") previous?.push(snippet);
    else if (snippet.continuedLine && previous && !message) previous.push(snippet);
    else groups.push([snippet]);
  }
  for (const group of groups) addGroup(group, page);
}

function checkOrder(snippet: MarkedSnippet, groups: Group[]): string | undefined {
  const previous = groups.at(-1)?.[0];
  if (snippet.role === "setup" && previous) {
    return `TESTSETUP must be the page's first snippet. Move it above line ${groups[0]?.[0].part.line}, or merge the two.`;
  }
  if (snippet.role === "teardown" && previous && previous.role !== "setup") {
    return "A page has one TEARDOWN, which comes first or right after TESTSETUP. Move it there.";
  }
  if (snippet.role === "response" && !previous) {
    return "This response has no request before it. Add one, or mark it TESTRESPONSE[skip:REASON].";
  }
  if (!snippet.continuedLine || previous?.role === "request") return undefined;
  if (!previous) return "TEST[continued] is on the page's first test. Remove continued.";
  const marker = previous.role === "setup" ? "TESTSETUP" : "TEARDOWN";
  return `TEST[continued] cannot follow ${marker}, which runs with every test. Remove continued.`;
}

function addGroup(group: Group, page: Page): void {
  const [{ role, part }] = group;
  const parts = group.map((snippet) => snippet.part);
  const skip = group.find((snippet) => snippet.skip)?.skip;
  if (!skip) page.errors.push(...group.flatMap((snippet) => snippet.runErrors));
  if (role === "setup" || role === "teardown") {
    page[role].push(...parts);
    return;
  }
  const test: Test = { line: part.line, parts };
  page.tests.push(skip ? { ...test, skip } : test);
}
