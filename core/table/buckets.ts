import { fieldsOf, itemsOf } from "../json/members.ts";
import { findSearches } from "./read.ts";
import { isNumber } from "./sort.ts";
import { type Column, ColumnSet, cellText, type Table } from "./table.ts";

export interface Aggregation {
  /** The names, and the keys of enclosing buckets, that lead to it. */
  path: string[];
  /** The JSON text of its buckets. */
  buckets: string;
}

export interface BucketTable extends Table {
  keys: Column;
  metrics: Column[];
}

interface Bucket {
  key: string;
  fields: Map<string, string>;
}

export const MAX_AGGREGATIONS = 500;
const MAX_DEPTH = 20;
const bookkeeping = /^(?:key|from|to|doc_count_error_upper_bound|sum_other_doc_count)$|_as_string$/;
const noNumber = /^(?:null|"NaN"|"-?Infinity")$/;

/** The aggregations of a response that have buckets, outer ones first. */
export function findAggregations(text: string): Aggregation[] {
  const searches = findSearches(fieldsOf(text));
  const scopes = searches.map((search, index) => ({
    path: searches.length > 1 ? [`response ${index}`] : [],
    fields: fieldsOf(search.get("aggregations")),
  }));
  const found: Aggregation[] = [];
  for (const scope of scopes) {
    for (const [name, json] of scope.fields) {
      const path = [...scope.path, name];
      if (!json.includes('"buckets"') || path.length > MAX_DEPTH) continue;
      const fields = fieldsOf(json);
      const buckets = ownBuckets(fields);
      if (buckets === undefined) {
        if (fields.has("doc_count")) scopes.push({ path, fields });
        continue;
      }
      if (/^.\s*.$/.test(buckets)) continue;
      if (found.push({ path, buckets }) === MAX_AGGREGATIONS) return found;
      if (!buckets.includes('"buckets"')) continue;
      for (const bucket of readBuckets(buckets)) {
        scopes.push({ path: [...path, cellText(bucket.key)], fields: bucket.fields });
      }
    }
  }
  return found;
}

/** A single-bucket aggregation has a `doc_count`, and may have a child that is merely named "buckets". */
function ownBuckets(fields: Map<string, string>): string | undefined {
  const buckets = fields.get("buckets");
  return buckets?.[0] === "[" || (buckets?.[0] === "{" && !fields.has("doc_count")) ? buckets : undefined;
}

function readBuckets(json: string): Bucket[] {
  // Anonymous filters have no key but their place.
  const entries =
    json[0] === "["
      ? itemsOf(json).map((item, index): [string, string] => [`#${index + 1}`, item])
      : [...fieldsOf(json)];
  return entries.map(([name, item]) => {
    const fields = fieldsOf(item);
    const key = json[0] === "[" ? (fields.get("key_as_string") ?? fields.get("key")) : undefined;
    if (key?.[0] !== "{") return { key: key ?? JSON.stringify(name), fields };
    return { key: JSON.stringify([...fieldsOf(key).values()].map(cellText).join(", ")), fields };
  });
}

/** One row a bucket: its key, then `doc_count` and each number of its sub-aggregations. */
export function bucketTable({ path, buckets }: Aggregation): BucketTable {
  const rows = readBuckets(buckets);
  const set = new ColumnSet();
  for (const [row, { fields }] of rows.entries()) {
    for (const [name, cell] of readMetrics(fields, [])) set.add(row, name, cell);
  }
  const keys = { name: path.at(-1) ?? "key", cells: rows.map(({ key }) => key) };
  const { columns: metrics, note } = set;
  return { keys, metrics, columns: [keys, ...metrics], rowCount: rows.length, note };
}

function* readMetrics(fields: Map<string, string>, path: string[]): Generator<[string, string]> {
  const isBucket = path.length === 0 || fields.has("doc_count");
  for (const [name, json] of fields) {
    if (isNumber(json) || noNumber.test(json)) {
      const isImplied = name === "value" && path.length > 0;
      if (!bookkeeping.test(name)) yield [(isImplied ? path : [...path, name]).join("."), json];
    } else if (name === "values" && json[0] === "[") {
      for (const percentile of itemsOf(json).map((item) => fieldsOf(item))) {
        const value = percentile.get("value");
        if (value !== undefined) yield [[...path, cellText(percentile.get("key"))].join("."), value];
      }
    } else if (json[0] === "{" && path.length < MAX_DEPTH) {
      if (isBucket ? name === "key" : name === "hits" || name === "meta") continue;
      const inner = fieldsOf(json);
      if (ownBuckets(inner) !== undefined) continue;
      yield* readMetrics(inner, name === "values" && !isBucket ? path : [...path, name]);
    }
  }
}
