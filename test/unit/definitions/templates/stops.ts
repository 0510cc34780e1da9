import type { Json } from "../../../../core/api/definitions.ts";
import type { Shape } from "../../../../core/assist/shape.ts";
import { isRecord, shapeBelow, type Written } from "./written.ts";

export const INDEX = "templates-main";

const TYPES = {
  tag: "keyword",
  title: "text",
  price: "double",
  day: "date",
  place: "geo_point",
  area: "geo_shape",
  address: "ip",
  fame: "rank_feature",
  alert: "percolator",
  hint: "completion",
};

/** The fields of that index, which the answers name. */
export const properties = {
  ...Object.fromEntries(Object.entries(TYPES).map(([name, type]) => [name, { type }])),
  parts: { type: "nested", properties: { size: { type: "long" } } },
  family: { type: "join", relations: { question: "answer" } },
};

/** What a user might type at each tab stop. A later row counts for the templates whose title it matches. */
const ANSWERS: [RegExp, Record<string, string>][] = [
  [/./, { FIELD: "tag", NAME: "name", VALUE: "1", TEXT: "fox", QUERY: "fox", ID: "1", SCRIPT: "1", INDEX }],
  [/./, { TYPE: "keyword", PATH: "parts", PARENT: "question", CHILD: "answer", FROM: "a", TO: "z" }],
  [/./, { ALIAS: "templates-alias", PIPELINE: "templates-inner", POLICY: "policy", REGEXP: "f.x" }],
  [/./, { SOURCE: INDEX, DESTINATION: "templates-copy", TARGET_FIELD: "target", OTHER_FIELD: "price" }],
  [/./, { URL: "http://127.0.0.1:1", USERNAME: "user", PASSWORD: "password", CONDITION: "ctx.tag == null" }],
  [/./, { ORIGIN: "2020-01-01", PIVOT: "1d", SCALE: "5", OFFSET: "1" }],
  [/functions\./, { ORIGIN: "10" }],
  [/QueryContainer (match|span|intervals|more_like)|significant_text/, { FIELD: "title" }],
  [/Aggregation(Container|Source) (?!.*terms|significant|string)/, { FIELD: "price", WEIGHT_FIELD: "price" }],
  [/top_metrics/, { SORT_FIELD: "day" }],
  [/date_histogram|date_range|distance_feature/, { FIELD: "day" }],
  [/[ _]geo/, { FIELD: "place" }],
  [/geo_shape/, { FIELD: "area" }],
  [/ip_range/, { FIELD: "address" }],
  [/rank_feature/, { FIELD: "fame" }],
  [/percolate/, { FIELD: "alert" }],
  [/Suggester completion/, { FIELD: "hint" }],
  [/FunctionScoreContainer/, { FIELD: "price", ORIGIN: "10", SCALE: "5" }],
  [/QueryContainer script$|bucket_selector/, { SCRIPT: "true" }],
  [/(bucket_\w+|derivative|cumulative_sum|serial_diff|moving_fn)$/, { PATH: "total" }],
  [/_bucket$/, { PATH: "days>total" }],
  [/Analysis filter/, { TYPE: "stop" }],
  [/Analysis char_filter/, { TYPE: "html_strip" }],
  [/put_(index_)?template/, { NAME: "templates-pattern" }],
  [/cluster.put_settings/, { SETTING: "cluster.routing.allocation.enable", VALUE: "all" }],
  [/remove_index/, { INDEX: "templates-doomed" }],
  [/Processor/, { PATTERN: "%{WORD:word}", REPLACEMENT: "x", PREFIX: "logs", MESSAGE: "no", TYPE: "string" }],
  [/Processor\w+ gsub/, { PATTERN: "fox" }],
  [/Processor\w+ script/, { SCRIPT: "ctx.seen = true" }],
  [/Processor\w+ dissect/, { PATTERN: "%{word}" }],
  [/Processor\w+ (join|sort|foreach)/, { FIELD: "list" }],
  [/Processor\w+ (date|date_index_name)$/, { FIELD: "day", FORMAT: "ISO8601" }],
  [/Processor\w+ bytes/, { FIELD: "weight" }],
  [/Processor\w+ json/, { FIELD: "json" }],
  [/Processor\w+ kv/, { FIELD: "pairs" }],
  [/Processor\w+ dot_expander/, { FIELD: "a.b" }],
];

/** What completion adds inside empty braces that need a key, by a key that tells the kind of object. */
const CONTENTS: Record<string, Json> = {
  match_all: { match_all: {} },
  cardinality: { cardinality: { field: "tag" } },
  field_value_factor: { weight: 2 },
  grok: { set: { field: "seen", value: true } },
};

/** A template as it stands when its user has been through every tab stop. */
export function filled({ title, template }: Written, shape: Shape | undefined): Json {
  const answers = Object.assign({}, ...ANSWERS.filter(([when]) => when.test(title)).map(([, row]) => row));
  const answered = (text: string) =>
    text.replace(/\b(ID|TO|[A-Z][A-Z_]{2,})\b/g, (stop) => {
      if (stop in answers) return answers[stop];
      throw new Error(`${title} has a stop without an answer: ${stop}`);
    });

  const fill = (value: Json, place: Shape | undefined): Json => {
    if (typeof value === "string") return answered(value);
    if (Array.isArray(value)) return value.map((item) => fill(item, place?.items));
    if (!isRecord(value)) return value;
    const keys = Object.keys(value);
    if (keys.length === 0)
      return Object.entries(CONTENTS).find(([key]) => place?.object()?.named(key))?.[1] ?? {};
    return Object.fromEntries(
      keys.map((key) => [answered(key), fill(value[key]!, shapeBelow(place, value, key))]),
    );
  };
  return fill(template, shape);
}
