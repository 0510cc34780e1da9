import type { Excerpt, Shape } from "../json/excerpt.ts";
import type { Range } from "../language/source.ts";
import { formatCount } from "../text/wording.ts";
import { type ClusterError, ERROR_SHAPE, readError } from "./cluster-error.ts";
import { findDocuments, findToken, listItemLines, type TypedRequest } from "./error-range.ts";
import { findShortfalls, REPORT_SHAPE, type ShortfallContext } from "./partial.ts";

/** How many failed items are listed at once. */
export const ITEMS_LISTED = 100;

export interface FailedItem {
  /** Such as "Search 2". */
  name: string;
  reason: string;
  /** Its document in the request's text, or the token that the reason is about. */
  range?: Range | undefined;
}

/** The parts that failed of a request that has many, such as a bulk request or a multi-search. */
export interface FailedItems {
  /** Such as "3 of 5,000 items failed". */
  summary: string;
  count: number;
  /** At most `ITEMS_LISTED`, in the order of the request. */
  listed: FailedItem[];
}

/** A response that has an array with one item for each part of its request. */
export interface ItemKind {
  /** The array's key. */
  key: string;
  shape: Shape;
  name: string;
  plural: string;
}

const ITEM: Shape = { error: ERROR_SHAPE, status: {} };

export const BULK: ItemKind = { key: "items", shape: { "*": ITEM }, name: "Item", plural: "items" };
const SEARCHES: ItemKind = { key: "responses", shape: REPORT_SHAPE, name: "Search", plural: "searches" };
const DOCUMENTS: ItemKind = { key: "docs", shape: ITEM, name: "Document", plural: "documents" };
const ACTIONS: ItemKind = { key: "action_results", shape: ITEM, name: "Action", plural: "actions" };

/** By endpoint name. */
export const ITEM_KINDS: ReadonlyMap<string, ItemKind> = new Map([
  ["bulk", BULK],
  ["msearch", SEARCHES],
  ["msearch_template", SEARCHES],
  ["fleet.msearch", SEARCHES],
  ["mget", DOCUMENTS],
  ["mtermvectors", DOCUMENTS],
  ["ingest.simulate", DOCUMENTS],
  ["indices.update_aliases", ACTIONS],
]);

interface TallyOptions extends ShortfallContext {
  /** How many failed items to pass over before the list starts. */
  skip: number;
  /** `filter_path` drops the items of which it keeps nothing, and the others then move up. */
  isFiltered: boolean;
  /** The wire body and the typed request. A recorded response has neither. */
  body: string | undefined;
  typed: TypedRequest | undefined;
}

/** Counts the failed items of a response as they arrive, and keeps one page of them. */
export class ItemTally {
  readonly kind: ItemKind;
  readonly #options: TallyOptions;
  readonly #listed: { index: number; error: ClusterError }[] = [];
  #seen = 0;
  #failed = 0;
  /** Searches that have results, but not all of them. */
  #partial = 0;

  constructor(kind: ItemKind, options: TallyOptions) {
    this.kind = kind;
    this.#options = options;
  }

  /** Whether a later page has all that it needs. The first page needs the count too. */
  get isPageFull(): boolean {
    return this.#options.skip > 0 && !this.#options.isFiltered && this.#listed.length === ITEMS_LISTED;
  }

  add(index: number, item: Excerpt): void {
    this.#seen += 1;
    // A bulk item stands under the name of its action.
    const result = (this.kind === BULK && item.members[0]) || item;
    const status = result.get("status").number ?? 0;
    // Deleting a document that does not exist gives 404, and is no error.
    const hasFailed = result.get("error").exists || (status >= 400 && status !== 404);
    const shortfalls = !hasFailed && this.kind === SEARCHES ? findShortfalls(result, this.#options) : [];
    if (hasFailed) this.#failed += 1;
    else if (shortfalls.length > 0) this.#partial += 1;
    else return;
    if (this.#failed + this.#partial <= this.#options.skip || this.#listed.length === ITEMS_LISTED) return;
    const reason = shortfalls.map(({ message }) => message).join(" ") || "The response gives no reason.";
    this.#listed.push({ index, error: readError(result.get("error")) ?? { reason, isInDoubt: false } });
  }

  /** `isComplete` says whether the whole response was read. */
  finish(isComplete: boolean): (FailedItems & { label: string }) | undefined {
    const count = this.#failed + this.#partial;
    if (count === 0) return undefined;
    const { isFiltered } = this.#options;
    const { sent, lines } = this.#findLines();
    const total = isFiltered ? sent : this.#seen;
    const isInOrder = !isFiltered || sent === this.#seen;
    const ranges = isInOrder ? this.#findRanges(lines) : [];
    const listed = this.#listed.map(({ index, error }, number) => ({
      name: isInOrder ? `${this.kind.name} ${formatCount(index + 1)}` : this.kind.name,
      reason: error.reason,
      range: ranges[number],
    }));

    const share = `${formatCount(count)} of ${total && isComplete ? formatCount(total) : "the"}`;
    const summary = `${isComplete ? "" : "At least "}${share} ${this.kind.plural} ${this.#verb()}`;
    const label = this.#partial > 0 ? "Partial" : `${total && isComplete ? share : "Some"} failed`;
    return { summary, label, count, listed };
  }

  #verb(): string {
    if (this.#partial === 0) return "failed";
    return this.#failed === 0 ? "gave partial results" : "failed or gave partial results";
  }

  /** How many items the request has, or 0 if that is unknown, and the wire line of each listed one. */
  #findLines(): { sent: number; lines: number[] } {
    const lines: number[] = [];
    let sent = 0;
    if (this.kind !== BULK && this.kind !== SEARCHES) return { sent, lines };
    for (const line of listItemLines(this.#options.body ?? "", this.kind === BULK)) {
      if (sent === this.#listed[lines.length]?.index) lines.push(line);
      sent += 1;
    }
    return { sent, lines };
  }

  #findRanges(lines: number[]): Range[] {
    const { typed, endpoint } = this.#options;
    if (!typed || lines.length === 0) return [];
    return findDocuments(typed, lines).map((document, number) => {
      const position = this.#listed[number]?.error.position;
      // The position of a template's error is in the search that it rendered.
      const isInDocument = position?.line === 1 && endpoint !== "msearch_template";
      return isInDocument ? findToken(typed, document, position.column) : document;
    });
  }
}
