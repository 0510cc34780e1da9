import { listMembers, readFields, readItems } from "../json/members.ts";
import { countNoun, formatCount } from "../text/wording.ts";
import { findSearches } from "./read.ts";
import { isNumber } from "./sort.ts";
import { type Cell, type Column, ColumnSet, cellText, DistinctNames, type Table } from "./table.ts";

export interface Aggregation {
  /** The names, and the keys of enclosing buckets, that lead to it. */
  path: string[];
  /** The path as one line. No two aggregations of a response have the same. */
  label: string;
  /** Its JSON text. */
  json: string;
}

interface BucketTable extends Table {
  keys: Column;
  metrics: Column[];
}

/**
 * The name and JSON text of each member of an object. A list, because names repeat: keyed buckets can share
 * a label, and a sub-aggregation can be named "key" or "doc_count".
 */
type Members = [name: string, json: string][];

interface Bucket {
  key: string;
  /** The number behind a formatted key. */
  number: Cell;
  /** All but the key. */
  members: Members;
}

interface Metric {
  name: string;
  number: string;
  /** The number as the cluster formatted it, such as a date. */
  formatted: string | undefined;
}

export const MAX_AGGREGATIONS = 500;
const MAX_DEPTH = 20;
const bookkeeping = /^(?:key|from|to|doc_count_error_upper_bound|sum_other_doc_count)$|_as_string$/;
const noNumber = /^(?:null|"NaN"|"-?Infinity")$/;

/** The aggregations of a response that have buckets, outer ones first. */
export function findAggregations(text: string): Aggregation[] {
  const searches = findSearches(readFields(text));
  const scopes = searches.map((search, index) => ({
    path: searches.length > 1 ? [`response ${index}`] : [],
    members: listMembers(search.get("aggregations")),
  }));
  const labels = new DistinctNames();
  const found: Aggregation[] = [];
  for (const scope of scopes) {
    for (const [name, json] of scope.members) {
      const path = [...scope.path, name];
      if (!json.includes('"buckets"') || path.length > MAX_DEPTH) continue;
      const fields = readFields(json);
      const buckets = findOwnBuckets(fields);
      if (buckets === undefined) {
        if (fields.has("doc_count")) scopes.push({ path, members: listMembers(json) });
        continue;
      }
      if (/^.\s*.$/.test(buckets)) continue;
      found.push({ path, label: labels.take(path.join(" › ")), json });
      if (found.length === MAX_AGGREGATIONS) return found;
      if (!buckets.includes('"buckets"')) continue;
      const keys = new DistinctNames();
      for (const { key, members } of readBuckets(buckets)) {
        scopes.push({ path: [...path, keys.take(cellText(key))], members });
      }
    }
  }
  return found;
}

/** A single-bucket aggregation has a `doc_count`, and may have a child that is merely named "buckets". */
function findOwnBuckets(fields: Map<string, string>): string | undefined {
  const buckets = fields.get("buckets");
  return buckets?.[0] === "[" || (buckets?.[0] === "{" && !fields.has("doc_count")) ? buckets : undefined;
}

function readBuckets(json = ""): Bucket[] {
  const isKeyed = json[0] === "{";
  return listMembers(json).map(([name, item], index) => {
    const all = listMembers(item);
    const key = findOwnMember(all, "key");
    const formatted = findOwnMember(all, "key_as_string")?.[1];
    // Anonymous filters have no key but their position.
    const label = isKeyed ? JSON.stringify(name) : (formatted ?? key?.[1] ?? `"#${index + 1}"`);
    return {
      key:
        label[0] === "{" ? JSON.stringify([...readFields(label).values()].map(cellText).join(", ")) : label,
      number: key && isNumber(key[1]) ? key[1] : undefined,
      members: all.filter((member) => member !== key),
    };
  });
}

/** A bucket's key comes before its `doc_count`, and sub-aggregations of any name come after that. */
function findOwnMember(members: Members, wanted: string): Members[number] | undefined {
  const named = members.filter(([name]) => name === wanted);
  const first = members.find(([name]) => name === wanted || name === "doc_count");
  return named.find((member) => member === first || member[1][0] !== "{");
}

/** One row a bucket: its key, then `doc_count` and each number of its sub-aggregations. */
export function readBucketTable({ path, json }: Aggregation): BucketTable {
  const fields = readFields(json);
  const rows = readBuckets(findOwnBuckets(fields));
  const set = new ColumnSet();
  for (const [row, { members }] of rows.entries()) {
    const names = new DistinctNames();
    for (const { name, number, formatted } of readMetrics(members, [])) {
      const column = set.add(row, names.take(name), formatted ?? number);
      if (!column || formatted === undefined) continue;
      column.numbers ??= [];
      column.numbers[row] = number;
    }
  }
  const keys = {
    name: path.at(-1) ?? "key",
    cells: rows.map(({ key }) => key),
    numbers: rows.map(({ number }) => number),
  };
  const metrics = set.columns;
  const note = [...describeOmissions(fields), set.note].filter(Boolean).join(" ") || undefined;
  return { keys, metrics, columns: [keys, ...metrics], rowCount: rows.length, note };
}

function* describeOmissions(fields: Map<string, string>): Generator<string> {
  const hidden = Number(fields.get("sum_other_doc_count"));
  const error = Number(fields.get("doc_count_error_upper_bound"));
  if (hidden > 0) {
    const documents = countNoun(hidden, "document is", "documents are");
    yield `${documents} in other buckets, which the response leaves out. Raise the aggregation's size to see them.`;
  }
  if (error > 0) yield `Each count may be too low by up to ${formatCount(error)}.`;
  if (fields.has("after_key"))
    yield "This is one page of buckets. Send its after_key to get any that follow.";
}

function* readMetrics(members: Members, path: string[]): Generator<Metric> {
  const fields = new Map(members);
  const isBucket = path.length === 0 || fields.has("doc_count");
  for (const [name, json] of members) {
    if (isNumber(json) || noNumber.test(json)) {
      if (bookkeeping.test(name)) continue;
      const isImplied = name === "value" && path.length > 0;
      yield toMetric(isImplied ? path : [...path, name], json, fields.get(`${name}_as_string`));
    } else if (name === "values" && json[0] === "[") {
      for (const percentile of readItems(json).map((item) => readFields(item))) {
        const value = percentile.get("value");
        const key = cellText(percentile.get("key"));
        if (value !== undefined) yield toMetric([...path, key], value, percentile.get("value_as_string"));
      }
    } else if (json[0] === "{" && path.length < MAX_DEPTH) {
      if (!isBucket && (name === "hits" || name === "meta" || name.endsWith("_as_string"))) continue;
      if (findOwnBuckets(readFields(json)) !== undefined) continue;
      // extended_stats formats its bounds in a second object.
      const formatted = isBucket ? [] : listMembers(fields.get(`${name}_as_string`));
      const inner = listMembers(json).concat(formatted.map(([key, text]) => [`${key}_as_string`, text]));
      yield* readMetrics(inner, name === "values" && !isBucket ? path : [...path, name]);
    }
  }
}

function toMetric(path: string[], number: string, formatted: string | undefined): Metric {
  const isFormatted = isNumber(number) && formatted?.[0] === '"';
  return { name: path.join("."), number, formatted: isFormatted ? formatted : undefined };
}
