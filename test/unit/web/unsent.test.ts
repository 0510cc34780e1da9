import { EditorState } from "@codemirror/state";
import { signal } from "@preact/signals";
import { expect, test } from "vitest";
import { parse } from "../../../core/language/parser.ts";
import { selectApi } from "../../../definitions/api.ts";
import { createBody } from "../../../web/api/body.ts";
import { findChosenBlocks } from "../../../web/editor/requests.ts";
import { readRecording } from "../../../web/run/outcome.ts";
import { createTabResults } from "../../../web/run/results.ts";
import { createRun } from "../../../web/run/run.ts";

/** A tab that stops on a failure. `send` selects all of a text, sends it, and gives the outcomes. */
function openTab() {
  const sent: string[] = [];
  const results = createTabResults();
  const ignore = () => undefined;
  const services = {
    hosts: { find: ignore, resolveId: () => "staging" },
    proxy: {
      async send({ method, path }) {
        sent.push(`${method} ${path}`);
        const body = createBody(new TextEncoder().encode('{"id":"7"}'));
        return { status: 200, contentType: "application/json", warnings: [], complete: true, ...body };
      },
    },
    credentials: { byHost: signal(new Map()) },
    settings: { stopOnFailure: signal(true), confirmDestructive: signal(false) },
    history: { record: () => ignore, save: ignore },
    loadApi: selectApi,
    loadViews: ignore,
    onWrite: ignore,
    onContact: ignore,
  };
  async function send(doc) {
    const state = EditorState.create({ doc, selection: { anchor: 0, head: doc.length } });
    const plan = { document: state.doc, nodes: findChosenBlocks(state, parse(doc)), variables: {} };
    await createRun(plan, results, services).start();
    return results.list.value.map(({ outcome }) => outcome.value);
  }
  return { sent, send, hosts: services.hosts };
}

test.each([
  ['PSOT _reindex\n{"source":{"index":"a"}}', /PSOT/],
  ["some words", /some/],
  ["/* not closed", /comment/i],
])("%j in a selection is listed as not sent, and counts as a failure", async (text, message) => {
  const { sent, send } = openTab();
  const outcomes = await send(`# note\nGET a/_count\n\n/* note */\n${text}\n\nDELETE a/_doc/1`);
  expect(sent).toEqual(["GET /a/_count"]);
  expect(outcomes[1]).toMatchObject({
    state: "invalid",
    errors: [{ message: expect.stringMatching(message) }],
  });
});

test("a request that was not sent leaves no older response for the next one to read", async () => {
  const { sent, send } = openTab();
  for (const text of ["GET a/_search", "GET b/_search\n{", "DELETE a/_doc/${body.id}"]) await send(text);
  expect(sent).toEqual(["GET /a/_search"]);
});

test("a request reads no response that came from another host", async () => {
  const { sent, send, hosts } = openTab();
  await send("GET a/_search");
  hosts.resolveId = () => "production";
  expect(await send("DELETE a/_doc/${body.id}")).toMatchObject([{ state: "invalid" }]);
  hosts.resolveId = () => "staging";
  await send("GET a/_doc/${body.id}");
  expect(sent).toEqual(["GET /a/_search", "GET /a/_doc/7"]);
});

test("a failed item of a recorded response points at its line", async () => {
  const action = '{"delete":{"_id":"${id}"}}';
  const text = `POST a/_bulk\n${action}`;
  const body = '{"errors":true,"items":[{"delete":{"status":400,"error":{"reason":"no"}}}]}';
  const recording = { method: "POST", path: "a/_bulk", status: 200, body, text, variables: { id: "1" } };
  const { outcome } = await readRecording(recording, selectApi());
  const [{ range }] = outcome.value.verdict.items.listed;
  expect(text.slice(range.from, range.to)).toBe(action);
});
