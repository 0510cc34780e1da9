import type { Page, Test } from "../model.ts";
import type { MarkedSnippet } from "./snippet.ts";

/** A set-up, a teardown or a test: its first snippet, then its continuations and responses. */
type Group = [MarkedSnippet, ...MarkedSnippet[]];

/** Fills in a page's set-up, teardown and tests, and the errors in their order. */
export function groupSnippets(snippets: MarkedSnippet[], page: Page): void {
  const groups: Group[] = [];
  for (const snippet of snippets) {
    if (snippet.role === "response" && snippet.skip) continue;
    const previous = groups.at(-1);
    const message = misplacement(snippet, groups);
    if (message) page.errors.push({ line: snippet.continuedLine ?? snippet.roleLine, message });
    if (snippet.role === "response") previous?.push(snippet);
    else if (snippet.continuedLine && previous && !message) previous.push(snippet);
    else groups.push([snippet]);
  }
  for (const group of groups) addGroup(group, page);
}

function misplacement(snippet: MarkedSnippet, groups: Group[]): string | undefined {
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
  if (!skip) page.errors.push(...group.flatMap((snippet) => snippet.faults));
  if (role === "setup" || role === "teardown") {
    page[role].push(...parts);
    return;
  }
  const test: Test = { line: part.line, parts };
  page.tests.push(skip ? { ...test, skip } : test);
}
