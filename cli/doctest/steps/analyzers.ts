import { differences } from "../run/difference.ts";
import { memberOf } from "../run/path.ts";
import type { Session } from "../run/session.ts";
import { StepFailure } from "../run/step-failure.ts";
import { show, toText, type Value } from "../run/value.ts";
import { addressOf } from "./address.ts";
import { randomTexts } from "./random-texts.ts";

/** A `compare_analyzers` step. It leaves the previous response as it is. */
export async function compareAnalyzers(session: Session, argument: Value): Promise<void> {
  const settings = session.stash.resolve(argument);
  const [index = null, first, second] = ["index", "first", "second"].map((key) => memberOf(settings, key));
  if (!first || !second) {
    throw new StepFailure(`Write compare_analyzers: { index, first, second }, not ${show(argument)}.`);
  }
  const texts = randomTexts();
  const [firstTokens, secondTokens] = await Promise.all([
    tokensOf(session, index, toText(first), texts),
    tokensOf(session, index, toText(second), texts),
  ]);
  const [difference] = differences(firstTokens, secondTokens);
  if (!difference) return;

  const at = Number(difference.path[0]);
  const offsets = [firstTokens[at], secondTokens[at]].map((token) => memberOf(token, "start_offset"));
  const offset = Math.min(...offsets.filter((offset) => offset !== undefined).map(Number));
  const message = [
    `The analyzers ${toText(first)} and ${toText(second)} differ on ${show(textAt(texts, offset))}:`,
    `  ${toText(first)} gives ${show(firstTokens[at])}`,
    `  ${toText(second)} gives ${show(secondTokens[at])}`,
  ];
  throw new StepFailure(message.join("\n"));
}

async function tokensOf(session: Session, index: Value, analyzer: string, text: string[]): Promise<Value[]> {
  const { status, body } = await session.send({
    ...addressOf("indices.analyze", { index }, true),
    headers: { "content-type": "application/json" },
    body: JSON.stringify({ analyzer, text }),
  });
  const tokens = memberOf(body, "tokens");
  if (Array.isArray(tokens)) return tokens;
  const reason = memberOf(memberOf(body, "error"), "reason") ?? body;
  throw new StepFailure(`Cannot analyse with ${analyzer}. The cluster answered ${status}: ${show(reason)}`);
}

/** Offsets run on through the texts, with a gap of one between them. */
function textAt(texts: string[], offset: number): string | undefined {
  let end = 0;
  return texts.find((text) => {
    end += text.length + 1;
    return offset < end;
  });
}
