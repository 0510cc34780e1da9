import type { Excerpt, Shape } from "../json/excerpt.ts";
import { shorten } from "./value.ts";

/** A position in the text that a cluster was reading, from 1. The column counts bytes. */
export interface WirePosition {
  line: number;
  column: number;
}

/** An exception of a cluster and its causes, put in one line. */
export interface ClusterError {
  /** Such as `mapper_parsing_exception`. */
  type?: string | undefined;
  reason: string;
  position?: WirePosition | undefined;
  /** The source of the script that failed. */
  script?: string | undefined;
  /** The cluster lost track of the work, which may go on. */
  isInDoubt: boolean;
}

const MAX_REASON_LENGTH = 2000;

/** These reasons say only that there is a cause. */
const WRAPPER = /^(all shards failed|partial shards failure)$/i;

const LOST_TRACK =
  /timeout_exception$|^(receive_timeout|node_disconnected|node_closed|failed_to_commit_cluster)/;

/** An exception, or an entry of a list of failures, which holds one under a key that depends on the API. */
export const ERROR_SHAPE: Shape = { type: {}, line: {}, col: {}, script: {}, index: {} };
const CAUSE_KEYS = ["caused_by", "reason", "cause", "failure", "error"];
for (const key of CAUSE_KEYS) ERROR_SHAPE[key] = ERROR_SHAPE;
ERROR_SHAPE.root_cause = { 0: ERROR_SHAPE };
ERROR_SHAPE.failed_shards = { 0: ERROR_SHAPE };

/** Reads an excerpt of `ERROR_SHAPE`. There is no error if it has neither a type nor a reason. */
export function readError(error: Excerpt): ClusterError | undefined {
  // Elasticsearch 7 gives the cause of a script's error only under `failed_shards`.
  const causes = [error, error.get("failed_shards").get("0"), error.get("root_cause").get("0")]
    .flatMap(listCauses)
    .map(readCause);
  const type = causes.find((cause) => cause.type)?.type;
  // The innermost cause that has a position is the most exact, and those around it only name its parents.
  const chainLength = listCauses(error).length;
  const inChain = causes.slice(0, chainLength).findLastIndex((cause) => cause.position);
  const exact = inChain < 0 ? causes.findLastIndex((cause) => cause.position) : inChain;
  const told = inChain < 0 ? causes.slice(Math.max(0, exact)) : causes.slice(inChain, chainLength);
  const reason = joinReasons(told.map((cause) => cause.reason)) || type;
  if (!reason) return undefined;
  return {
    type: reason === type ? undefined : type,
    reason: shorten(reason, MAX_REASON_LENGTH),
    position: causes[exact]?.position,
    script: causes.find((cause) => cause.script)?.script,
    isInDoubt: causes.some((cause) => cause.isInDoubt),
  };
}

/** An exception and those below it, the innermost last. */
function listCauses(error: Excerpt): Excerpt[] {
  if (!error.exists) return [];
  const below = CAUSE_KEYS.map((key) => error.get(key)).find((cause) => cause.size > 0);
  return below ? [error, ...listCauses(below)] : [error];
}

function readCause(cause: Excerpt): ClusterError {
  const type = cause.get("type").string;
  const text = toOneLine(cause.string ?? cause.get("reason").string ?? "");
  const [reason = ""] = text.replace(/^\[-?\d+:-?\d+\] ?/, "").split(" at [Source", 1);
  return {
    // In a failure of Elasticsearch 7's reindex, `type` is the document's.
    type: type && !cause.get("cause").exists ? shorten(toOneLine(type), MAX_REASON_LENGTH) : undefined,
    reason: shorten(reason, MAX_REASON_LENGTH),
    position: findPosition(cause, text),
    script: cause.get("script").string,
    isInDoubt: LOST_TRACK.test(type ?? ""),
  };
}

function findPosition(cause: Excerpt, reason: string): WirePosition | undefined {
  const line = cause.get("line").number ?? 0;
  const column = cause.get("col").number ?? 0;
  if (line > 0 && column > 0) return { line, column };
  const prefix = /^\[(\d+):(\d+)\]/.exec(reason);
  if (prefix) return { line: Number(prefix[1]), column: Number(prefix[2]) };
  // The JSON parser's own errors give the position after the token.
  const suffix = /; line: (\d+), column: (\d+)\]$/.exec(reason);
  return suffix ? { line: Number(suffix[1]), column: Number(suffix[2]) - 1 } : undefined;
}

/** An exception often quotes its cause, which is then not repeated. */
function joinReasons(reasons: string[]): string {
  const telling = reasons.filter((reason) => reason && !WRAPPER.test(reason));
  let joined = "";
  for (const reason of telling.length > 0 ? telling : reasons) {
    if (!joined.includes(reason)) joined += joined ? `: ${reason}` : reason;
  }
  return joined;
}

function toOneLine(text: string): string {
  return text.replace(/\s+/g, " ").trim();
}
