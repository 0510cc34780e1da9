import { expect, test } from "vitest";
import { findRefusal } from "../../../core/api/policy.ts";
import { selectApi } from "../../../definitions/api.ts";

const api = selectApi();
const { endpoints } = api;

/** Reviewed one by one, so that new definitions cannot widen the list unnoticed. */
const reading = `cat.aliases cat.count cat.health cat.help cat.indices cat.recovery cat.segments cat.shards
  cluster.health count eql.search esql.query exists exists_source explain field_caps
  fleet.msearch fleet.search get get_source health_report indices.analyze
  indices.data_streams_stats indices.exists
  indices.exists_alias indices.get indices.get_alias indices.get_data_stream indices.get_data_stream_mappings
  indices.get_data_stream_settings indices.get_field_mapping indices.get_mapping indices.get_settings
  indices.recovery indices.resolve_cluster indices.resolve_index indices.segments indices.shard_stores
  indices.stats indices.validate_query info knn_search mget msearch msearch_template mtermvectors
  open_point_in_time ping rank_eval render_search_template rollup.get_rollup_index_caps scroll search search_mvt
  search_shards search_template sql.query sql.translate terms_enum termvectors`.split(/\s+/);

function refusalFor(line: string) {
  const [method, path] = line.split(" ");
  return findRefusal({ readOnly: true }, { method, path }, api);
}

test("of every route with every method, only the reviewed ones pass", () => {
  const routes = endpoints.flatMap(({ name, routes }) =>
    routes.map(({ pattern, methods }) => ({ name, methods, path: pattern.replace(/\{[^}]+\}/g, "a") })),
  );
  const linesOf = (path, methods) => methods.map((method) => `${method} ${path}`);
  const everyMethod = ["GET", "HEAD", "POST", "PUT", "DELETE", "PATCH", "OPTIONS"];
  const passed = routes.flatMap(({ path }) => linesOf(path, everyMethod)).filter((line) => !refusalFor(line));
  const reviewed = routes.filter(({ name }) => reading.includes(name));
  expect(new Set(reviewed.map(({ name }) => name))).toEqual(new Set(reading));
  // The routes that take an id in their body are refused without one.
  const closing = "DELETE /_search/scroll/a";
  expect(new Set(passed)).toEqual(
    new Set([closing, ...reviewed.flatMap(({ path, methods }) => linesOf(path, methods))]),
  );
});

test.each([
  "POST /books/_explain/_bulk",
  "POST /books/_explain/%5Fbulk",
  "POST /books/_termvectors/_delete_by_query;a",
  "POST /books/_explain/1%2F_update",
  "POST /books%2Ftype/_field_caps",
  "GET /%2F_cluster%2Fsettings",
  "GET /;a/_stats",
  "GET /_mapping/field/..%2F..%2F_flush",
])("%s is refused for its name", (line) => {
  expect(refusalFor(line)?.message).toContain("to another API");
});

test.each([
  "GET /_all/_search",
  "GET /books/_stats/_all",
  "GET /books/_doc/_x3Fq4wBk9",
  "GET /books/_doc/a%2Fb",
  "GET /books/_mapping/field/_source",
  "POST /%3Clogs-%7Bnow%2Fd%7D%3E/_search",
  "POST /books/_search/",
])("%s passes", (line) => {
  expect(refusalFor(line)).toBeUndefined();
});
