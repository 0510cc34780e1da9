import { expect, test } from "vitest";
import { dangerOf } from "../../core/api/danger.ts";
import { compile } from "../../core/language/compile.ts";
import { findEndpoint } from "../../definitions/endpoints.ts";

const judge = (text) => dangerOf(compile(text).requests[0]!, findEndpoint);

const cases = {
  "deletes an index": [
    "DELETE a",
    "delete /a/",
    "DELETE a//",
    "DELETE a,b?ignore_unavailable",
    "DELETE %61",
    "DELETE _none,a",
    "DELETE <logs-{now/d}>",
    "DELETE /?index=a",
    "DELETE _dangling/uuid?accept_data_loss=true",
    'POST _aliases {"actions":[{"add":{"index":"b","alias":"a"}},{"remove_index":{"index":"a"}}]}',
    'POST _aliases {"actions":{"remove\\u005findex":{"index":"a"}}}',
    'POST _aliases?source={"actions":[{"remove_index":{"index":"a"}}]}',
  ],
  "deletes a data stream": ["DELETE _data_stream/logs", "DELETE _data_stream/a,b/"],
  "deletes by query": [
    "POST a/_delete_by_query",
    "POST a,b*/_delete_by_query//?q=x",
    "POST a/_doc/_delete_by_query",
    "POST a/type/_delete_by_query",
    "POST a//_delete_by_query",
  ],
  "deletes by wildcard": [
    "DELETE *",
    "DELETE a%2a",
    "DELETE _all",
    "DELETE %5Fall",
    "DELETE _%61ll",
    "DELETE a%2C_all",
    "DELETE _data_stream/*",
    "DELETE _index_template/a*",
    "DELETE _ingest/pipeline/*",
    "DELETE _snapshot/repository/*",
    "DELETE a/_alias/_all",
    "DELETE _plugins/_unknown/a*",
    "DELETE kbn:/api/things/*",
  ],
  "closes by wildcard": [
    "POST */_close",
    "POST a,b%2A/_close",
    "POST _all/_close",
    "POST _close?index=a*",
    "POST _ml/anomaly_detectors/_all/_close",
  ],
};

test.each(Object.entries(cases).flatMap(([danger, texts]) => texts.map((text) => [text, danger])))(
  "%s %s",
  (text, danger) => expect(judge(text)).toBe(danger),
);

test.each([
  "DELETE a/_doc/1",
  "DELETE a/_doc/*",
  "DELETE a/_doc/_all",
  "DELETE a/type/x*",
  "DELETE a/_alias/b",
  "DELETE _pit",
  "DELETE _search/scroll",
  "DELETE _ingest/pipeline/a?filter_path=*",
  "DELETE _data_stream/a/_lifecycle",
  "DELETE kbn:/api",
  "POST a/_close",
  "POST a,b/_close?filter_path=*",
  "POST */_open",
  "POST */_search?q=_delete_by_query",
  "POST _delete_by_query/task:1/_rethrottle",
  "GET *",
  "PUT a",
  'POST _aliases {"actions":[{"remove":{"index":"remove_index","alias":"a"}}]}',
  'POST a/_doc {"remove_index":1}',
])("%s needs no question", (text) => expect(judge(text)).toBeUndefined());
