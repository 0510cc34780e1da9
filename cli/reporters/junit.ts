import type { Verdict } from "../doctest/model.ts";
import { countOf, locatedMessage, type PageResult, type Reporter, verdictsOf } from "./reporter.ts";

/** XML 1.0 cannot hold these at all, not even as references. */
const FORBIDDEN = /(?![\t\n\r])[\p{Cc}\p{Cs}\ufffe\uffff]/gu;
const ENTITIES: Record<string, string> = { "&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;" };

type Attributes = Record<string, string | number>;

export const junit: Reporter = {
  end: (results) =>
    [
      '<?xml version="1.0" encoding="UTF-8"?>',
      `<testsuites${attributes({ name: "searchpad", ...totals(verdictsOf(results)) })}>`,
      ...results.pages.filter(({ verdicts }) => verdicts.length > 0).flatMap(suite),
      "</testsuites>\n",
    ].join("\n"),
};

function suite({ page, verdicts }: PageResult): string[] {
  return [
    `  <testsuite${attributes({ name: page.file, ...totals(verdicts) })}>`,
    ...verdicts.map(testCase),
    "  </testsuite>",
  ];
}

function testCase(verdict: Verdict): string {
  const { file, line, milliseconds } = verdict;
  const facts = { name: `${file}:${line}`, classname: file, file, line, time: seconds(milliseconds) };
  const start = `    <testcase${attributes(facts)}`;
  return verdict.status === "passed" ? `${start}/>` : `${start}>\n      ${reason(verdict)}\n    </testcase>`;
}

/** A test that was only listed did not run, which JUnit can only call skipped. */
function reason(verdict: Verdict): string {
  const message = locatedMessage(verdict) ?? verdict.status;
  if (verdict.status !== "failed") return `<skipped${attributes({ message })}/>`;
  const [headline = ""] = message.split("\n");
  return `<failure${attributes({ message: headline })}>${escaped(message, /[&<>\r]/g)}</failure>`;
}

function totals(verdicts: Verdict[]): Attributes {
  return {
    tests: verdicts.length,
    failures: countOf(verdicts, "failed"),
    errors: 0,
    skipped: countOf(verdicts, "skipped") + countOf(verdicts, "ready"),
    time: seconds(verdicts.reduce((sum, verdict) => sum + verdict.milliseconds, 0)),
  };
}

function attributes(values: Attributes): string {
  return Object.entries(values)
    .map(([name, value]) => ` ${name}="${escaped(String(value), /[&<>"\t\n\r]/g)}"`)
    .join("");
}

function escaped(text: string, special: RegExp): string {
  return text
    .replace(FORBIDDEN, "\ufffd")
    .replace(special, (character) => ENTITIES[character] ?? `&#${character.charCodeAt(0)};`);
}

function seconds(milliseconds: number): string {
  return (milliseconds / 1000).toFixed(3);
}
