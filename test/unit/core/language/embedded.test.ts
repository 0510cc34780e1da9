import { expect, test } from "vitest";
import { embeddedLanguage } from "../../../../core/language/embedded.ts";
import { parse } from "../../../../core/language/parser.ts";

/** The language of the string that holds `@`. */
function languageOf(text) {
  return embeddedLanguage(text, parse(text).resolveInner(text.indexOf("@"), 1));
}

test.each([
  ["sql", 'POST _sql?format=txt {"query": "@"}'],
  ["sql", 'POST /_sql/translate {"query": """@"""}'],
  ["sql", 'POST _plugins/_sql {"query": "@"}'],
  ["sql", 'POST _opendistro/_sql/_explain {"query": "@"}'],
  ["esql", 'POST _query {"query": "@"}'],
  ["esql", 'POST /_query/async\nAccept: text/csv\n{"query": """\n@\n"""}'],
  ["painless", 'POST a/_update/1 {"script": "@"}'],
  ["painless", 'POST a/_update_by_query {"script": {"source": """@""", "lang": "painless"}}'],
  ["painless", 'POST a/_update/1 {"script": {"inline": "@"}}'],
  ["painless", 'GET _search {"query": {"script": {"script": {"source": "@"}}}}'],
  ["painless", 'GET _search {"runtime_mappings": {"day": {"script": "@"}}}'],
  ["painless", 'GET _search {"aggs": {"a": {"scripted_metric": {"map_script": "@"}}}}'],
  ["painless", 'PUT _ingest/pipeline/a {"processors": [{"drop": {"if": "@"}}]}'],
  ["painless", 'PUT _ingest/pipeline/a {"processors": [{"script": {"source": "@"}}]}'],
  ["painless", 'POST _sql {"query": "x", "runtime_mappings": {"a": {"script": "@"}}}'],
  ["painless", 'POST _bulk\n{"update": {"_id": "1"}}\n# why\n{"script": "@"}'],
  ["painless", 'POST a/_update/1\n{\n  "script": """@'],
])("%s is found in %s", (language, text) => {
  expect(languageOf(text)).toBe(language);
});

test.each([
  'GET _search {"query": "@"}',
  'POST _sql {"filter": {"query_string": {"query": "@"}}}',
  'POST _sql {"cursor": "@"}',
  'POST mysql/_search {"query": "@"}',
  'POST sql/_search {"query": "@"}',
  'POST kbn:_sql {"query": "@"}',
  'PUT <films-{now/d}>/_doc/1 {"script": "@"}',
  'PUT ${index}/film/1/_create {"script": "@"}',
  'POST a/_delete_by_query {"query": "@"}',
  'PUT _scripts/a {"script": {"source": "@", "lang": "mustache"}}',
  'GET _search/template {"source": "@"}',
  'GET _search {"query": {"match": {"script": "@"}}}',
  'PUT films/_doc/1 {"script": "@"}',
  'POST films/_update/1 {"doc": {"script": "@"}}',
  'POST a/_update/1 {"script": {"id": "@"}}',
  'POST a/_update/1 {"script": {"params": {"script": "@"}}}',
  'POST _bulk\n{"index": {}}\n{"script": "@"}',
  'GET _search {"if": "@"}',
  'POST _sql ["@"]',
])("%s holds plain text", (text) => {
  expect(languageOf(text)).toBeUndefined();
});
