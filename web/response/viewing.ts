import type { Text } from "@codemirror/state";
import { type Signal, signal } from "@preact/signals";
import { type BodyFormat, detectFormat, UNKNOWN_BINARY } from "../../core/cluster/body-format.ts";
import type { SortChoice } from "../../core/table/sort.ts";
import type { Arrival } from "../api/body.ts";
import type { ClusterResponse } from "../api/proxy.ts";
import type { Result } from "../run/results.ts";

/** A body that is still arriving gives its head at once, and the rest when it has ended. */
export type BodySource = Arrival | ClusterResponse;

export type ViewId = "body" | "raw" | "table" | "chart";

/** What the user chose for a response. The next response to the same request starts with the same. */
export interface Choices {
  view: ViewId;
  filter: string;
  tableSort?: SortChoice | undefined;
  bucketSort?: SortChoice | undefined;
  aggregation?: string;
  metric?: string;
  chartForm?: string;
}

/** How the user is looking at one response. */
export interface Viewing {
  result: Result;
  format: BodyFormat;
  choices: Signal<Choices>;
  /** The filter that came from an earlier response, or "". */
  keptFilter: string;
  /** Why the body is offered as a download, if it is. Decoding it can reveal a reason. */
  binaryReason: Signal<string | undefined>;
  isForcedToText: Signal<boolean>;
}

export interface ViewProps {
  viewing: Viewing;
  /** The view on show, which is not the chosen one if that does not apply. */
  id: ViewId;
  source: BodySource;
  /** Missing while the body is still arriving. */
  reply: ClusterResponse | undefined;
  /** How often Find was asked for since it was last closed. */
  findCount: Signal<number>;
}

const NO_CHOICES: Choices = { view: "body", filter: "" };
/** In each editor tab. */
const MAX_REMEMBERED_REQUESTS = 200;

export function isJson({ kind }: BodyFormat): boolean {
  return kind === "json" || kind === "ndjson";
}

export function choose({ choices }: Viewing, change: Partial<Choices>): void {
  choices.value = { ...choices.peek(), ...change };
}

/** A recorded response has no request, but its result's title names one. */
export function requestPath({ result }: Viewing, reply: ClusterResponse): string {
  return reply.request?.path ?? result.title.replace(/^\S+\s*/, "");
}

/** Enough to recognise a request after its tab was edited. */
interface Identity {
  text: string;
  requestLine: string;
  /** How many of the tab's lines read the same, and which of them this is. */
  count: number;
  rank: number;
}

const lineIndexes = new WeakMap<Text, Map<string, number[]>>();

/** The numbers of the lines that could start a request, by their text. */
function indexLines(document: Text): Map<string, number[]> {
  const index = new Map<string, number[]>();
  let number = 0;
  for (const line of document.iterLines()) {
    number++;
    if (!/^\s*[a-z]/i.test(line)) continue;
    const numbers = index.get(line.trim()) ?? [];
    numbers.push(number);
    index.set(line.trim(), numbers);
  }
  lineIndexes.set(document, index);
  return index;
}

function identify(text: string, { document, from }: NonNullable<Result["origin"]>): Identity {
  const line = document.lineAt(from);
  const requestLine = line.text.trim();
  const alike = (lineIndexes.get(document) ?? indexLines(document)).get(requestLine) ?? [];
  return { text, requestLine, count: alike.length, rank: alike.indexOf(line.number) };
}

/** The choices made for the requests of one editor tab. */
export class ChoiceMemory {
  /** The most recent first. */
  #entries: (Identity & { choices: Signal<Choices> })[] = [];

  /**
   * The choices for a new response, starting from those for the same request. That is a request with the same
   * text, or else the one whose body was edited: it has the same request line, and the same rank among such lines.
   */
  resume({ text, origin }: Pick<Result, "text" | "origin">): Signal<Choices> {
    if (!origin) return signal(NO_CHOICES);
    const identity = identify(text, origin);
    const alike = this.#entries.filter(({ requestLine }) => requestLine === identity.requestLine);
    const unchanged = alike.filter((entry) => entry.text === text);
    const hasSameRank = ({ rank, count }: Identity): boolean =>
      rank === identity.rank && count === identity.count;
    const earlier = unchanged.find(hasSameRank) ?? unchanged[0] ?? alike.find(hasSameRank);
    const choices = signal(earlier?.choices.peek() ?? NO_CHOICES);
    // Two requests of a tab can have the same text, and each keeps its own entry.
    const isTwin = earlier?.count === identity.count && earlier.rank !== identity.rank;
    const others = this.#entries.filter((entry) => isTwin || entry !== earlier);
    this.#entries = [{ ...identity, choices }, ...others].slice(0, MAX_REMEMBERED_REQUESTS);
    return choices;
  }
}

const memories = new WeakMap<object, ChoiceMemory>();
const viewings = new WeakMap<BodySource, Viewing>();

function describeBinary(format: BodyFormat): string | undefined {
  if (format.kind !== "binary") return undefined;
  return format === UNKNOWN_BINARY ? "It is not text." : `Its format is ${format.name}.`;
}

function startViewing(source: BodySource, result: Result, tab: object): Viewing {
  const memory = memories.get(tab) ?? new ChoiceMemory();
  memories.set(tab, memory);
  // A filter must not hide an error. The choices wait for the next response that succeeds.
  const isError = "status" in source && source.status >= 400;
  const choices = isError ? signal(NO_CHOICES) : memory.resume(result);
  const format = detectFormat(source.contentType, source.head);
  return {
    result,
    format,
    choices,
    keptFilter: choices.peek().filter,
    binaryReason: signal(describeBinary(format)),
    isForcedToText: signal(false),
  };
}

/**
 * A viewing lasts as long as its response, so that a visit to another tab or result leaves it as it was.
 * `tab` is any object that lasts as long as the editor tab.
 */
export function findViewing(source: BodySource, result: Result, tab: object): Viewing {
  const viewing = viewings.get(source) ?? startViewing(source, result, tab);
  viewings.set(source, viewing);
  return viewing;
}
