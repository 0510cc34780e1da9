import { createHash } from "node:crypto";
import { findDifferences } from "../../../core/run/differences.ts";
import { findMember, show, toText, type Value } from "../../../core/run/value.ts";
import { StepFailure } from "../model.ts";
import type { Session } from "../run/session.ts";
import { findAddress } from "./do.ts";

/** A `compare_analyzers` step. It leaves the previous response as it is. */
export async function compareAnalyzers(session: Session, argument: Value): Promise<void> {
  const settings = session.stash.resolve(argument);
  const [index = null, first, second] = ["index", "first", "second"].map((key) => findMember(settings, key));
  if (!first || !second) {
    throw new StepFailure(`Write compare_analyzers: { index, first, second }, not ${show(argument)}.`);
  }
  const texts = createRandomTexts();
  const [firstTokens, secondTokens] = await Promise.all([
    analyze(session, index, toText(first), texts),
    analyze(session, index, toText(second), texts),
  ]);
  const [difference] = findDifferences(firstTokens, secondTokens);
  if (!difference) return;

  const at = Number(difference.path[0]);
  const offsets = [firstTokens[at], secondTokens[at]].map((token) => findMember(token, "start_offset"));
  const offset = Math.min(...offsets.flatMap((offset) => (offset ? Number(toText(offset)) : [])));
  const message = [
    `The analyzers ${toText(first)} and ${toText(second)} differ on ${show(findText(texts, offset))}:`,
    `  ${toText(first)} gives ${show(firstTokens[at])}`,
    `  ${toText(second)} gives ${show(secondTokens[at])}`,
  ];
  throw new StepFailure(message.join("\n"));
}

async function analyze(session: Session, index: Value, analyzer: string, text: string[]): Promise<Value[]> {
  const { status, value } = await session.send({
    ...findAddress(session.api, "indices.analyze", new Map([["index", index]]), true),
    headers: { "content-type": "application/json" },
    body: JSON.stringify({ analyzer, text }),
  });
  const tokens = findMember(value, "tokens");
  if (Array.isArray(tokens)) return tokens;
  const reason = findMember(value, "error", "reason") ?? value;
  throw new StepFailure(`Cannot analyse with ${analyzer}. The cluster answered ${status}: ${show(reason)}`);
}

/** Offsets run on through the texts, with a gap of one between them. */
function findText(texts: string[], offset: number): string | undefined {
  let end = 0;
  return texts.find((text) => {
    end += text.length + 1;
    return offset < end;
  });
}

const COUNT = 100;
const MOST_WORDS = 6;
const LONGEST_WORD = 10;

/** First and last code points. Each word stays in one range, as real words do. */
const RANGES = {
  lowerCase: [0x61, 0x7a],
  letters: [0x41, 0x7a],
  digits: [0x30, 0x39],
  ascii: [0x21, 0x7e],
  latin1: [0xa1, 0xff],
  latinExtended: [0x100, 0x24f],
  greek: [0x386, 0x3ce],
  cyrillic: [0x400, 0x45f],
  armenian: [0x531, 0x587],
  hebrew: [0x5d0, 0x5ea],
  arabic: [0x621, 0x6d3],
  devanagari: [0x901, 0x96f],
  bengali: [0x981, 0x9ef],
  thai: [0xe01, 0xe59],
  punctuation: [0x2010, 0x205e],
  kana: [0x3041, 0x30ff],
  han: [0x4e00, 0x9fa5],
  hangul: [0xac00, 0xd7a3],
  otherWidths: [0xff01, 0xff9f],
  emoji: [0x1f600, 0x1f64f],
} as const;

/** The same hundred texts in every run, so that a failure can be repeated. */
function createRandomTexts(): string[] {
  const ranges = Object.values(RANGES);
  return Array.from({ length: COUNT }, (_, text) => {
    const words = Array.from({ length: 1 + (text % MOST_WORDS) }, (_, word) => {
      const bytes = createHash("sha256").update(`${text} ${word}`).digest();
      const [first, last] = ranges[bytes.readUInt8(0) % ranges.length] ?? RANGES.ascii;
      const length = 1 + (bytes.readUInt8(1) % LONGEST_WORD);
      const pickCode = (at: number): number => first + (bytes.readUInt16BE(2 + at * 2) % (last - first + 1));
      return String.fromCodePoint(...Array.from({ length }, (_, at) => pickCode(at)));
    });
    return words.join(" ");
  });
}
