import type { Text } from "@codemirror/state";
import { type ReadonlySignal, type Signal, signal } from "@preact/signals";
import { formatTarget } from "../../core/api/router.ts";
import {
  type BodyFormat,
  chooseFileName,
  detectFormat,
  UNKNOWN_BINARY,
} from "../../core/cluster/body-format.ts";
import type { SortChoice } from "../../core/table/sort.ts";
import type { BodySource } from "../api/body-text.ts";
import type { EditorEnvironment } from "../editor/environment.ts";
import type { Responded, Result, TabResults } from "../run/results.ts";

export type ViewId = "body" | "raw" | "table" | "chart";

/** What the user chose for a response. The next response to the same request starts with the same. */
interface Choices {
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

export type ViewSettings = EditorEnvironment["settings"] & { tripleQuotes: ReadonlySignal<boolean> };

export interface ViewProps {
  settings: ViewSettings;
  viewing: Viewing;
  /** The view on show, which is not the chosen one if that does not apply. */
  id: ViewId;
  source: BodySource;
  /** Missing while the body is still arriving. */
  outcome: Responded | undefined;
  /** How often Find was asked for since it was last closed. */
  findCount: Signal<number>;
}

const NO_CHOICES: Choices = { view: "body", filter: "" };
/** The limit applies to each editor tab. */
const MAX_REMEMBERED_REQUESTS = 200;

export function isJson({ kind }: BodyFormat): boolean {
  return kind === "json" || kind === "ndjson";
}

export function choose({ choices }: Viewing, change: Partial<Choices>): void {
  choices.value = { ...choices.peek(), ...change };
}

/** The name for a file made from a response. If its request is not known, the result's title stands in. */
export function nameFile(
  { result }: Viewing,
  { request }: Responded,
  extension: string,
  isPartial: boolean,
): string {
  const path = request ? formatTarget(request) : result.title.replace(/^\S+\s*/, "");
  return chooseFileName(path, { extension }, isPartial);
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

function describeBinary(format: BodyFormat): string | undefined {
  if (format.kind !== "binary") return undefined;
  return format === UNKNOWN_BINARY ? "It is not text." : `Its format is ${format.name}.`;
}

// Each entry lasts as long as its editor tab or its response.
const choicesByTab = new WeakMap<TabResults, ChoiceMemory>();
const viewings = new WeakMap<BodySource, Viewing>();

/** Finds or starts the viewing of a body, so that a visit to another tab or result leaves it as it was. */
export function findViewing(tab: TabResults, result: Result, source: BodySource): Viewing {
  const known = viewings.get(source);
  if (known) return known;
  const tabChoices = choicesByTab.get(tab) ?? new ChoiceMemory();
  choicesByTab.set(tab, tabChoices);
  // A filter must not hide an error. The choices wait for the next response that succeeds.
  const isError = "status" in source && source.status >= 400;
  const choices = isError ? signal(NO_CHOICES) : tabChoices.resume(result);
  const format = detectFormat(source.contentType, source.head);
  const viewing: Viewing = {
    result,
    format,
    choices,
    keptFilter: choices.peek().filter,
    binaryReason: signal(describeBinary(format)),
    isForcedToText: signal(false),
  };
  viewings.set(source, viewing);
  return viewing;
}
