import { type Api, guessEndpoint } from "../api/api.ts";
import { splitPath } from "../api/router.ts";
import { findGatewayError, type ResponseHead } from "../cluster/errors.ts";
import { ExcerptReader, type Shape } from "../json/excerpt.ts";
import type { Range } from "../language/source.ts";
import type { WireRequest } from "../language/wire.ts";
import { readError } from "./cluster-error.ts";
import { findErrorRange, type TypedRequest } from "./error-range.ts";
import { checkExpectations, type Expectations, type JudgedResponse } from "./expectations.ts";
import { BULK, type FailedItems, ITEM_KINDS, ItemTally } from "./failed-items.ts";
import { findShortfalls, REPORT_SHAPE, type Shortfall, type ShortfallContext } from "./partial.ts";

/** What a response amounts to, which its status alone does not say. */
export interface Verdict {
  /** "partial": the status is good, but the body says that a part of the work failed or is missing. */
  kind: "ok" | "partial" | "failed";
  /** A few words for a badge or History, where the status would mislead: "Cut off", "2 of 5 failed". */
  label?: string | undefined;
  /** The request may write, and the response does not show whether it did, or whether it has finished. */
  isInDoubt: boolean;
  /** Why the cluster refused the request, in one line, with the causes. */
  reason?: string | undefined;
  /** The type of that error, such as `script_exception`. */
  errorType?: string | undefined;
  /** The part of the request's text that the reason is about. */
  range?: Range | undefined;
  /** Why the response seems to come from something on the way to the cluster. */
  gateway?: string | undefined;
  /** What the response says is missing or unfinished, with the reasons. */
  shortfalls?: string[];
  items?: FailedItems | undefined;
  /** Which of the judge's `expected` rules the response breaks. */
  unmet?: string | undefined;
}

export interface SentRequest extends TypedRequest {
  mayWrite: boolean;
}

/** A request without a typed text, such as one of which a share recorded only the method and the path. */
export interface RecordedRequest {
  request: WireRequest;
  mayWrite: false;
}

interface JudgeOptions {
  api: Api;
  /** To get a later page of the failed items: how many to pass over. The verdict's counts are then too low. */
  skip?: number;
  expected?: Expectations | undefined;
}

const RESPONSE_SHAPE: Shape = { ...REPORT_SHAPE, errors: {}, hits: {} };

/** These endpoints may report a failure after their results. All others report at the start. */
const REPORTS_LAST =
  /^(reindex|field_caps|rank_eval|\w+_by_query|(tasks|async_search|eql|esql|snapshot)\.\w+)$/;
/** How many characters are read of a response that reports at its start. */
const START_LENGTH = 256 * 1024;
/** Most responses need no more than this many characters. Each further step doubles what has been read. */
const FIRST_STEP_LENGTH = 1024;

/** A proxy that gave up waiting may say so in JSON too. */
const TIMEOUT_STATUSES = [408, 502, 504];

/** Judges one response. Give its text to `write` for as long as it `needsMore`, then ask for the verdict. */
export class Judge {
  readonly #sent: SentRequest | RecordedRequest;
  readonly #head: JudgedResponse;
  readonly #expected: Expectations | undefined;
  readonly #context: ShortfallContext;
  readonly #tally: ItemTally | undefined;
  readonly #reader: ExcerptReader;
  readonly #format: "json" | "yaml" | undefined;
  #length = 0;
  #yaml = "";

  constructor(sent: SentRequest | RecordedRequest, head: JudgedResponse, options: JudgeOptions) {
    const { path, body } = sent.request;
    const typed = "text" in sent ? sent : undefined;
    const endpoint = findEndpointName(sent.request, options.api);
    const isWholeQueryKnown = typed !== undefined && /^(m?search|count)$/.test(endpoint);
    const mayTerminateEarly =
      !isWholeQueryKnown || [path, body].some((part) => part?.includes("terminate_after"));
    this.#sent = sent;
    this.#head = head;
    this.#expected = options.expected;
    this.#context = { endpoint, mayTerminateEarly };
    this.#format = options.expected?.replacesUsualRules
      ? undefined
      : findFormat(sent.request, endpoint, head);

    const kind = ITEM_KINDS.get(endpoint);
    const isFiltered = /[?&;]filter_path=/.test(path);
    const tally =
      kind && new ItemTally(kind, { ...this.#context, skip: options.skip ?? 0, isFiltered, body, typed });
    const shape = kind ? { ...RESPONSE_SHAPE, [kind.key]: { "*": kind.shape } } : RESPONSE_SHAPE;
    this.#tally = tally;
    this.#reader = new ExcerptReader(shape, (key, index, item) => {
      if (key === kind?.key) tally?.add(index, item);
    });
  }

  get needsMore(): boolean {
    const { root, isComplete } = this.#reader;
    if (!this.#format || isComplete || root.isArray) return false;
    if (this.#format === "yaml") return this.#length < START_LENGTH;
    if (this.#tally) return root.get("errors").boolean !== false && !this.#tally.isPageFull;
    if (this.#head.status >= 300 || REPORTS_LAST.test(this.#context.endpoint)) return true;
    return this.#length < START_LENGTH && !root.get("hits").exists;
  }

  write(text: string): void {
    for (let from = 0; from < text.length && this.needsMore; ) {
      const step = text.slice(from, from + Math.max(FIRST_STEP_LENGTH, this.#length));
      from += step.length;
      this.#length += step.length;
      if (this.#format === "yaml") this.#yaml += step;
      else this.#reader.write(step);
    }
  }

  /** `isComplete` is false if the connection broke before the end of the body. */
  verdict(isComplete: boolean): Verdict {
    const expected = this.#expected;
    const verdict: Verdict =
      expected?.replacesUsualRules && isComplete
        ? { kind: "ok", isInDoubt: false }
        : this.#applyUsualRules(isComplete);
    const unmet = expected && checkExpectations(this.#sent.request.method, this.#head, expected);
    return unmet ? { ...verdict, kind: "failed", unmet } : verdict;
  }

  #applyUsualRules(isComplete: boolean): Verdict {
    if (this.#format === "yaml") this.#reader.write(outlineYaml(this.#yaml));
    this.#reader.end();
    const sent = this.#sent;
    const { status } = this.#head;
    const isRefused = status >= 300 && !(status === 404 && sent.request.method === "HEAD");
    const gateway = isRefused || status < 300 ? findGatewayError(this.#head) : undefined;
    const error = isRefused && !gateway ? readError(this.#reader.root.get("error")) : undefined;
    const shortfalls = this.#findShortfalls(isRefused);
    const items = this.#finishItems();

    const hasFailed = isRefused || !isComplete || gateway || (items && this.#tally?.kind === BULK);
    const isPartial = shortfalls.length > 0 || items !== undefined;
    const label = isRefused ? undefined : (items?.label ?? shortfalls[0]?.label);
    const isUnsure = !isComplete || gateway?.mayHaveArrived || TIMEOUT_STATUSES.includes(status);
    const isUnfinished = [error, ...shortfalls].some((part) => part?.isInDoubt);
    const kindIfNotFailed = isPartial ? "partial" : "ok";
    return {
      kind: hasFailed ? "failed" : kindIfNotFailed,
      label: isComplete ? label : "Cut off",
      isInDoubt: sent.mayWrite && (isUnsure || isUnfinished),
      reason: error?.reason,
      errorType: error?.type,
      range: error && "text" in sent ? findErrorRange(sent, this.#context.endpoint, error) : undefined,
      gateway: gateway?.message,
      shortfalls: shortfalls.map(({ message }) => message),
      items,
    };
  }

  #findShortfalls(isRefused: boolean): Shortfall[] {
    const shortfalls = findShortfalls(this.#reader.root, this.#context);
    const reported = this.#reader.root.get("error");
    // A task or an asynchronous search that failed is still fetched with status 200. Elsewhere the key may be the
    // name of an index or a repository, and those have no reason.
    const isError = /^(tasks|async_search)\./.test(this.#context.endpoint) || reported.get("reason").exists;
    const error = !isRefused && isError && readError(reported);
    if (error) shortfalls.unshift({ label: "Partial", message: `The work failed: ${error.reason}` });
    return shortfalls;
  }

  #finishItems(): (FailedItems & { label: string }) | undefined {
    const { root, isComplete } = this.#reader;
    const items = this.#tally?.finish(isComplete);
    if (items || !this.#tally || !root.get("errors").boolean) return items;
    return { summary: `Some ${this.#tally.kind.plural} failed`, label: "Some failed", count: 0, listed: [] };
  }
}

/** A share may record a path without its method. An endpoint that the definitions lack has the name "". */
function findEndpointName({ method, path, isKibana }: WireRequest, api: Api): string {
  return (
    (guessEndpoint({ method, path, isKibana }, api) ?? guessEndpoint({ path, isKibana }, api))?.name ?? ""
  );
}

/** The format in which to read a body. Undefined if the body can hold only the user's data, or cannot be read. */
function findFormat(
  { path, isKibana }: WireRequest,
  endpoint: string,
  head: ResponseHead,
): "json" | "yaml" | undefined {
  const isData = isKibana || splitPath(path).includes("_source");
  if (isData && head.status < 300) return undefined;
  if (head.contentType.includes("yaml")) return "yaml";
  const mayBeJson = head.contentType === "" || head.status >= 300 || endpoint === "bulk";
  return mayBeJson || head.contentType.includes("json") ? "json" : undefined;
}

/** The scalars in the top two levels of an engine's YAML, as JSON. They hold the flags and the counts. */
function outlineYaml(yaml: string): string {
  const members: { key: string; value: string; inner: string[] }[] = [];
  for (const line of yaml.split("\n")) {
    const [, indent, key, value = ""] = /^( {2})?(\w+):(?: (\w+|".*")$)?/.exec(line) ?? [];
    if (key && indent && value) members.at(-1)?.inner.push(`"${key}":${value}`);
    else if (key && !indent) members.push({ key, value, inner: [] });
  }
  return `{${members.map(({ key, value, inner }) => `"${key}":${value || `{${inner}}`}`)}}`;
}
