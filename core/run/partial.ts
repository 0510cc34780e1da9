import type { Excerpt, Shape } from "../json/excerpt.ts";
import { countNoun, formatCount } from "../text/wording.ts";
import { ERROR_SHAPE, readError } from "./cluster-error.ts";

/** One way in which a response says that it is not the whole result. */
export interface Shortfall {
  message: string;
  /** For a badge. */
  label: "Partial" | "Timed out" | "Not confirmed";
  /** If the request writes, the cluster may still be doing it. */
  isInDoubt?: boolean;
}

export interface ShortfallContext {
  /** The endpoint's name, or "" for one that the definitions lack. */
  endpoint: string;
  /** The engines also report `terminated_early` when they merely stop counting hits. */
  mayTerminateEarly: boolean;
}

/** How many different reasons a message gives. */
const MAX_REASONS = 3;

const FAILURES: Shape = { "*": ERROR_SHAPE };
const COUNTS: Shape = { total: {}, successful: {}, skipped: {}, failed: {}, failures: FAILURES };

/** Where the engines report on their own work. No path here leads into a user's document. */
export const REPORT_SHAPE: Shape = {
  error: ERROR_SHAPE,
  timed_out: {},
  terminated_early: {},
  is_partial: {},
  is_running: {},
  state: {},
  complete: {},
  canceled: {},
  acknowledged: {},
  shards_acknowledged: {},
  rolled_over: {},
  indices: {},
  _shards: COUNTS,
  _nodes: COUNTS,
  _clusters: { ...COUNTS, partial: {}, details: { "*": { failures: FAILURES } } },
  failures: FAILURES,
  shard_failures: FAILURES,
  node_failures: FAILURES,
  task_failures: FAILURES,
  snapshot: { shards: COUNTS, failures: FAILURES },
};
// A task and an asynchronous search wrap the response of the work that they did.
REPORT_SHAPE.response = REPORT_SHAPE;

/** What an excerpt of `REPORT_SHAPE` says is missing or unfinished. */
export function findShortfalls(report: Excerpt, context: ShortfallContext): Shortfall[] {
  if (!report.exists) return [];
  const missing = [
    describeShards(report.get("_shards")),
    describeCounts("shards", report.get("snapshot").get("shards"), report.get("snapshot").get("failures")),
    describeCounts("nodes", report.get("_nodes")),
    describeClusters(report.get("_clusters")),
    describeFailures("failure", report.get("failures"), context.endpoint === "rank_eval"),
    describeFailures("shard failure", report.get("shard_failures")),
    describeFailures("node failure", report.get("node_failures")),
    describeFailures("task failure", report.get("task_failures")),
    describeEarlyEnd(report, context),
  ];
  return [
    findTimeout(report, context.endpoint),
    findUnconfirmed(report, context.endpoint),
    ...missing.map((message): Shortfall | undefined => (message ? { message, label: "Partial" } : undefined)),
    ...findShortfalls(report.get("response"), context),
  ].filter((shortfall) => shortfall !== undefined);
}

function findTimeout(report: Excerpt, endpoint: string): Shortfall | undefined {
  if (report.get("timed_out").boolean !== true) return undefined;
  const label = "Timed out";
  if (endpoint === "cluster.health") {
    return {
      label,
      message: "The request timed out before the cluster reached the state that it waited for.",
    };
  }
  if (/^(reindex|tasks\.get|\w+_by_query)$/.test(endpoint)) {
    return { label, message: "The work timed out, so some documents may not be done.", isInDoubt: true };
  }
  return { label, message: "The request timed out, so results may be missing." };
}

function findUnconfirmed(report: Excerpt, endpoint: string): Shortfall | undefined {
  // A rollover whose conditions are not met has nothing to acknowledge.
  if (report.get("rolled_over").boolean === false) return undefined;
  const label = "Not confirmed";
  if (report.get("acknowledged").boolean === false) {
    // Here it is the user who has yet to acknowledge something.
    if (endpoint.startsWith("license.")) return { label, message: "The license was not changed." };
    const message = "The cluster has not acknowledged the change, and may still be making it.";
    return { label, message, isInDoubt: true };
  }
  // Closing or blocking an index a second time lists `indices`, and waits for no shard.
  if (report.get("shards_acknowledged").boolean !== false || report.get("indices").exists) return undefined;
  const message = "The request timed out before enough shards of the index had started.";
  return { label, message, isInDoubt: /^indices\.(shrink|split|clone)$/.test(endpoint) };
}

function describeEarlyEnd(report: Excerpt, { endpoint, mayTerminateEarly }: ShortfallContext): string {
  // OpenSearch's asynchronous search has a state in place of `is_running`.
  const isRunning = report.get("state").string === "RUNNING" && report.get("response").exists;
  if (isRunning || report.get("is_running").boolean) {
    return "The search is still running, so its results are not final.";
  }
  if (report.get("canceled").string) return "The task was cancelled before it finished.";
  if (mayTerminateEarly && report.get("terminated_early").boolean) {
    return "The search stopped at terminate_after, so hits and counts may be incomplete.";
  }
  const lacksTerms = endpoint === "terms_enum" && report.get("complete").boolean === false;
  return lacksTerms || report.get("is_partial").boolean
    ? "The cluster says that the results are partial."
    : "";
}

function describeShards(shards: Excerpt): string {
  const failed = describeCounts("shards", shards);
  const total = shards.get("total").number ?? 0;
  const missing = total - (shards.get("successful").number ?? total);
  // Only a search counts skipped shards. A write's total includes replicas that are not assigned.
  if (failed || missing <= 0 || !shards.get("skipped").exists) return failed;
  return `${formatCount(missing)} of ${formatCount(total)} shards did not respond, so results may be missing.`;
}

function describeCounts(noun: string, counts: Excerpt, failures: Excerpt = counts.get("failures")): string {
  // `filter_path` may have left only some of these.
  const failed = counts.get("failed").number || failures.size;
  if (failed <= 0) return "";
  const total = counts.get("total").number;
  const whole = total === undefined ? "the" : formatCount(total);
  return withReasons(`${formatCount(failed)} of ${whole} ${noun} failed`, failures.members);
}

function describeClusters(clusters: Excerpt): string {
  const count = ["skipped", "partial", "failed"].reduce(
    (sum, key) => sum + (clusters.get(key).number ?? 0),
    0,
  );
  if (count <= 0) return "";
  const failures = clusters.get("details").members.flatMap((cluster) => cluster.get("failures").members);
  const total = clusters.get("total").number ?? "the";
  return withReasons(`${count} of ${total} clusters were skipped or gave partial results`, failures);
}

function describeFailures(noun: string, failures: Excerpt, isByName = false): string {
  if (failures.size === 0 || !(failures.isArray || isByName)) return "";
  return withReasons(`The response lists ${countNoun(failures.size, noun)}`, failures.members);
}

/** Failures of one type in one index mostly differ only in an id, so the first of them speaks for all. */
function withReasons(summary: string, failures: Excerpt[]): string {
  const reasons = new Map<string, string>();
  for (const failure of failures) {
    const error = readError(failure);
    const index = failure.get("index").string;
    const key = `${index} ${error?.type ?? error?.reason}`;
    if (error && !reasons.has(key)) reasons.set(key, index ? `[${index}] ${error.reason}` : error.reason);
  }
  const shown = [...reasons.values()].slice(0, MAX_REASONS);
  if (reasons.size > MAX_REASONS) shown.push("the response has more reasons.");
  return shown.length > 0 ? `${summary}: ${shown.join("; ")}` : `${summary}.`;
}
