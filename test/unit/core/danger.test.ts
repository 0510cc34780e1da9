import { expect, test } from "vitest";
import { findDanger } from "../../../core/api/danger.ts";
import { compile } from "../../../core/language/wire.ts";
import { selectApi } from "../../../definitions/api.ts";

const api = selectApi();

const judge = (text) => findDanger(compile(text, {}).requests[0]!, api);

const cases = {
  "deletes an index": [
    "DELETE a",
    "delete /a/",
    "DELETE a//",
    'POST _ilm/move/a {"current_step":{"phase":"hot"},"next_step":{"phase":"delete"}}',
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
  "deletes a data stream": [
    "DELETE _data_stream/logs",
    "DELETE _data_stream/a,b/",
    "DELETE _application/analytics/a",
  ],
  "deletes a backing index": [
    'POST _data_stream/_modify {"actions":[{"delete_backing_index":{"data_stream":"a","index":"b"}}]}',
  ],
  "deletes the system indices, users and roles included": [
    "POST _features/_reset",
    "POST /_features/_reset/?pretty",
  ],
  "deletes a transform's destination index": [
    "POST _transform/a/_reset",
    "DELETE _transform/a?delete_dest_index",
    "DELETE _transform/a?force=true&delete_dest_index=true",
    "DELETE _transform/a?force=true&delete%5Fdest_index=true",
  ],
  "deletes a job's results": [
    "POST _ml/anomaly_detectors/a/_reset",
    "DELETE _ml/anomaly_detectors/a",
    "POST _ml/anomaly_detectors/a/model_snapshots/1/_revert?delete_intervening_results=true",
    'POST _ml/anomaly_detectors/a/model_snapshots/1/_revert {"delete_intervening_results":true}',
  ],
  "deletes a snapshot": ["DELETE _snapshot/repository/monday"],
  "discards a shard's data": [
    'POST _cluster/reroute {"commands":[{"allocate_empty_primary":{"accept_data_loss":true}}]}',
  ],
  "deletes by query": [
    "POST a/_delete_by_query",
    "POST a,b*/_delete_by_query//?q=x",
    "POST a/_doc/_delete_by_query",
    "POST a/type/_delete_by_query",
    "POST a//_delete_by_query",
    `POST a/_update_by_query {"script":"ctx.op = 'delete'"}`,
    `POST a/type/_update_by_query {"script":{"source":"""ctx["op"]="delete";"""}}`,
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
  "DELETE _transform/a",
  "DELETE _transform/a?delete_dest_index=false",
  "DELETE _snapshot/repository",
  "POST _ml/anomaly_detectors/a/model_snapshots/1/_revert",
  "POST _cluster/reroute?retry_failed",
  'POST _ilm/move/a {"current_step":{"phase":"delete"},"next_step":{"phase":"warm"}}',
  `POST a/_update_by_query {"script":"if (ctx._source.op == 'delete') ctx._source.n++"}`,
  'POST _data_stream/_modify {"actions":[{"remove_backing_index":{"data_stream":"a","index":"b"}}]}',
  "PUT a",
  'POST _aliases {"actions":[{"remove":{"index":"remove_index","alias":"a"}}]}',
  'POST a/_doc {"remove_index":1}',
])("%s needs no question", (text) => expect(judge(text)).toBeUndefined());
