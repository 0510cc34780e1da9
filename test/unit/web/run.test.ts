import { Text } from "@codemirror/state";
import { signal } from "@preact/signals";
import { describe, expect, test, vi } from "vitest";
import { WRITE_IN_DOUBT } from "../../../core/cluster/errors.ts";
import { parse } from "../../../core/language/parser.ts";
import { listRequests } from "../../../core/language/requests.ts";
import { selectApi } from "../../../definitions/api.ts";
import { createBody, HEAD_BYTES } from "../../../web/api/body.ts";
import { WorkerError } from "../../../web/api/worker.ts";
import { describeOutcome, readRecording } from "../../../web/run/outcome.ts";
import { createTabResults } from "../../../web/run/results.ts";
import { createRun } from "../../../web/run/run.ts";
import { describeFailure } from "../../../web/run/transport.ts";

function respond(status = 200, body = "{}", complete = true) {
  const head = { status, statusText: "", contentType: "application/json", warnings: [], milliseconds: 1 };
  return { ...head, ...createBody(new TextEncoder().encode(body)), complete };
}

const untilAborted = (_request, abort) =>
  new Promise((_, reject) => abort.addEventListener("abort", () => reject(abort.reason)));

/** A tab whose requests go to `transport`. `log` has what left the page, and what History was told, in order. */
function openTab(transport = (_request, _abort): unknown => respond(), host = {}) {
  const log: string[] = [];
  const sent: string[] = [];
  const results = createTabResults();
  const services = {
    hosts: {
      find: (id) => ({ id, url: "http://localhost:9200", ...host }),
      findLabel: (id) => id,
      resolveId: async () => "one",
    },
    proxy: {
      async send(request, hostId, abort) {
        sent.push(`${request.method} ${request.path}`);
        log.push(`send to ${hostId}`);
        return transport(request, abort);
      },
    },
    credentials: { byHost: signal(new Map()) },
    settings: { stopOnFailure: signal(false), confirmDestructive: signal(true) },
    history: {
      record({ text }) {
        log.push(`record ${text}`);
        return ({ label, status }) => log.push(`end ${label ?? status}`);
      },
      async save() {
        await Promise.resolve();
        log.push("saved");
      },
    },
    notify: vi.fn(),
    loadApi: async () => selectApi(),
    loadViews: async () => undefined,
    isSignedOut: () => false,
    confirm: vi.fn(async () => true),
    onWrite: vi.fn(),
    onUnauthorized: vi.fn(),
    onContact: vi.fn(),
  };
  const create = (text, variables = {}) =>
    createRun(
      { document: Text.of(text.split("\n")), nodes: listRequests(parse(text)), variables },
      results,
      services,
    );
  const outcomes = () =>
    results.list.value.map(({ outcome: { value } }) =>
      value.state === "skipped" ? `skipped: ${value.because}` : describeOutcome(value).label,
    );
  return { log, sent, results, services, create, outcomes, send: (text) => create(text).start() };
}

test("a run lists its requests at once, sends them in order, and shows the last", async () => {
  const tab = openTab();
  const run = tab.create("GET a\nGET ${name}", { name: "b" });
  const ended = run.start();
  expect(tab.outcomes()).toEqual(["Queued", "Queued"]);
  expect(tab.results.running.value).toEqual([run]);
  await Promise.all([ended, run.start(), run.retry()]);
  await run.start();
  expect(tab.sent).toEqual(["GET /a", "GET /b"]);
  expect(tab.results.shown.value.title).toBe("GET ${name}");
  expect(tab.results.running.value).toEqual([]);
  expect(tab.services.onContact.mock.calls).toEqual([[false]]);
});

test("a result carries its request's endpoint and parameters, also when it was recorded", async () => {
  const tab = openTab();
  await tab.send("GET books/_search");
  const record = (path) => readRecording({ method: "get", path, status: 200, body: "{}" }, selectApi());
  for (const { outcome } of [tab.results.shown.value, await record("books/_search")]) {
    expect(outcome.value.request.match).toMatchObject({
      endpoint: { name: "search" },
      params: { index: "books" },
    });
  }
  expect((await record("kbn:/api/status")).outcome.value.request).toMatchObject({ isKibana: true });
  expect((await record("${path}")).outcome.value.request).toBeUndefined();
});

test("a failed item behind the head of a response is found, and so are later pages of them", async () => {
  const item = (status) =>
    `{"index":{"_id":"é","status":${status}${status > 299 ? ',"error":{"reason":"no"}' : ""}}}`;
  const items = [...Array(HEAD_BYTES / 16).fill(item(201)), ...Array(130).fill(item(400))];
  const tab = openTab(() => respond(200, `{"errors":true,"items":[${items}]}`));
  await tab.send('POST _bulk\n{"delete":{"_index":"a","_id":"1"}}');
  const { verdict, readFailedItems } = tab.results.shown.value.outcome.value;
  expect(verdict).toMatchObject({ kind: "failed", items: { count: 130 } });
  expect(await readFailedItems(100, new AbortController().signal)).toHaveLength(30);
});

describe("History", () => {
  test("has a write saved before it leaves, and a read recorded", async () => {
    const tab = openTab();
    await tab.send("PUT a\nGET a");
    expect(tab.log).toEqual([
      "record PUT a",
      "saved",
      "send to one",
      "end 200",
      "record GET a",
      "send to one",
      "end 200",
    ]);
    expect(tab.services.onWrite.mock.calls).toEqual([["one"]]);
  });

  test("that cannot be saved keeps a write from leaving", async () => {
    const tab = openTab();
    tab.services.history.save = () => Promise.reject(new Error("The disk is full."));
    await tab.send("PUT a");
    expect([tab.sent, tab.outcomes()]).toEqual([[], ["Refused"]]);
  });
});

describe("stopping", () => {
  test.each([
    ["cancelled", "Cancelled"],
    ["left", "Outcome unknown"],
    ["closed", "Outcome unknown"],
  ])("a run that is %s drops its queue", async (reason, label) => {
    const tab = openTab(untilAborted);
    const ended = tab.send("PUT a\nPUT b");
    await vi.waitFor(() => expect(tab.sent).toHaveLength(1));
    expect(tab.results.cancel(reason)).toBe(true);
    await ended;
    expect([tab.sent, tab.outcomes()]).toEqual([["PUT /a"], [label, `skipped: ${reason}`]]);
    expect(tab.log.at(-1)).toBe(`end ${label}`);
    expect(tab.results.cancel()).toBe(false);
  });

  test.each([
    ["the host is looked up", (services) => [services.hosts, "resolveId"]],
    ["the question is open", (services) => [services, "confirm"]],
    ["History is saved", (services) => [services.history, "save"]],
  ])("nothing is sent if the user leaves while %s", async (_when, findMethod) => {
    const tab = openTab();
    const [owner, name] = findMethod(tab.services);
    const original = owner[name];
    owner[name] = () => {
      tab.results.cancel("left");
      return original();
    };
    await tab.send("DELETE a\nGET b");
    expect([tab.sent, tab.outcomes()]).toEqual([[], ["skipped: left", "skipped: left"]]);
  });

  test.each([
    [
      "the user declines to sign in",
      (services, reject) => Object.assign(services.hosts, { resolveId: reject }),
    ],
    ["the views do not load", (services, reject) => Object.assign(services, { loadViews: reject })],
  ])("nothing is sent, and the user is told, if %s", async (_when, sabotage) => {
    const tab = openTab();
    sabotage(tab.services, () => Promise.reject(new Error("No.")));
    await tab.send("PUT a");
    expect([tab.sent, tab.outcomes(), tab.results.running.value]).toEqual([[], ["skipped: cancelled"], []]);
    expect(tab.services.notify).toHaveBeenCalledOnce();
  });

  const fail = (status, code) => () => Promise.reject(new WorkerError(status, code, "No."));

  test.each([
    ["PUT a", "a timeout", fail(504, "timed_out"), "skipped: doubt"],
    ["PUT a", "a gateway's 502", () => respond(502), "skipped: doubt"],
    ["PUT a", "a cut-off body", () => respond(200, "{", false), "skipped: doubt"],
    ["GET a", "a lost server", fail(0, "network"), "skipped: offline"],
    ["GET a", "a timeout", fail(504, "timed_out"), "200"],
    ["PUT a", "a 400", () => respond(400), "200"],
  ])("after %s ends in %s, the next request is sent or skipped", async (first, _what, end, next) => {
    const tab = openTab(({ path }) => (path === "/a" ? end() : respond()));
    await tab.send(`${first}\nPUT b`);
    expect(tab.outcomes()[1]).toBe(next);
    expect(tab.sent).toHaveLength(next === "200" ? 2 : 1);
  });

  test("an error in the page stops the run, and leaves the write under way in doubt", async () => {
    const tab = openTab();
    tab.services.history.record = () => {
      throw new Error("Broken.");
    };
    await tab.send("PUT a\nPUT b");
    expect([tab.sent, tab.outcomes()]).toEqual([[], ["Outcome unknown", "skipped: cancelled"]]);
  });

  test("closing the dialog to sign in to Searchpad stops the run", async () => {
    const tab = openTab(fail(401, "token_required"));
    tab.services.isSignedOut = () => true;
    await tab.send("GET a\nGET b");
    expect(tab.outcomes()).toEqual(["Refused", "skipped: signedOut"]);
  });

  test.each([
    ["a failure", "GET a", respond(404)],
    ["a partial response", "GET a/_search", respond(200, '{"timed_out":true}')],
    ["an invalid request", "GET a\n{", respond()],
  ])("the setting stops a run after %s", async (_what, first, response) => {
    const tab = openTab(() => response);
    tab.services.settings.stopOnFailure.value = true;
    await tab.send(`${first}\nPUT b`);
    expect(tab.outcomes()[1]).toBe("skipped: failure");
    expect(tab.sent).not.toContain("PUT /b");
  });
});

describe("destructive requests", () => {
  const asked = ({ services }) =>
    services.confirm.mock.calls.map(([risks]) => risks.map(({ request }) => request.path));

  test("are asked about together before anything leaves, and a chained one when it is known", async () => {
    const tab = openTab(() => respond(200, '{"name":"c"}'));
    await tab.send("GET a\nDELETE a\nDELETE b\nDELETE ${body.name}");
    expect(asked(tab)).toEqual([["/a", "/b"], ["/c"]]);
    expect(tab.sent).toHaveLength(4);
  });

  test("that are declined keep the whole run from being sent", async () => {
    const tab = openTab();
    tab.services.confirm.mockResolvedValue(false);
    await tab.send("PUT a\nDELETE a");
    expect([tab.log, tab.outcomes()]).toEqual([[], ["skipped: declined", "skipped: declined"]]);
  });

  test("for a read-only host are refused by the page, with no question", async () => {
    const tab = openTab(undefined, { readOnly: true });
    await tab.send("DELETE a\nGET a");
    expect([asked(tab), tab.sent, tab.outcomes()]).toEqual([[], ["GET /a"], ["Refused", "200"]]);
  });

  test("are not asked about again in a retry", async () => {
    const tab = openTab(() => respond(401));
    await tab.send("DELETE a");
    await tab.results.challenge.value.run.retry();
    expect([asked(tab), tab.sent]).toEqual([[["/a"]], ["DELETE /a", "DELETE /a"]]);
  });
});

describe("a chained request", () => {
  test("reads the response before it in its URL, headers and body", async () => {
    const transport = vi.fn(() => respond(200, '{"id":"é+1","n":9007199254740993}'));
    const tab = openTab(transport);
    await tab.send(
      'GET a\nPUT b/_doc/${body.id}\nX-Opaque-Id: n${body.n}\n{"n": "${body.n}"}\nGET ${body.absent}',
    );
    expect(transport.mock.calls[1][0]).toMatchObject({
      path: "/b/_doc/%C3%A9%2B1",
      headers: { "x-opaque-id": "n9007199254740993" },
      body: '{"n":9007199254740993}\n',
    });
    expect(tab.results.shown.value.outcome.value).toMatchObject({
      state: "invalid",
      errors: [{ message: expect.stringContaining("has no absent") }],
    });
  });

  test("that turns out destructive and is declined stops the rest", async () => {
    const tab = openTab(() => respond(200, '{"name":"logs"}'));
    tab.services.confirm.mockResolvedValue(false);
    await tab.send("GET a\nDELETE ${body.name}\nGET b");
    expect(tab.services.confirm.mock.calls.map(([risks]) => risks)).toMatchObject([
      [{ request: { method: "DELETE", path: "/logs" } }],
    ]);
    expect([tab.sent, tab.outcomes()]).toEqual([
      ["GET /a"],
      ["200", "skipped: declined", "skipped: declined"],
    ]);
  });

  test("reads the last response of an earlier run, even after an invalid request", async () => {
    const tab = openTab(() => respond(200, '{"id":"7"}'));
    for (const text of ["GET a", "GET ${body.typo}", "GET ${body.id}"]) await tab.send(text);
    expect(tab.sent).toEqual(["GET /a", "GET /7"]);
  });

  test("never reads a response that was cut off", async () => {
    const tab = openTab(() => respond(200, '{"id":"7"}', false));
    await tab.send("GET a\nGET ${body.id}");
    await tab.send("GET ${body.id}");
    expect(tab.sent).toEqual(["GET /a"]);
  });
});

describe("after a 401", () => {
  test("a retry sends what was refused or lacked its response, once, and nothing that took effect", async () => {
    let isSignedIn = false;
    const tab = openTab(({ path }) =>
      isSignedIn || path === "/open" ? respond(200, '{"id":"7"}') : respond(401),
    );
    await tab.send("PUT open\nPUT ${body.id}\nPUT ${body.id}/x\nPOST open");
    const { run, ...challenge } = tab.results.challenge.value;
    expect(challenge).toEqual({ host: "one", wereRefused: false });
    expect(tab.services.onUnauthorized.mock.calls).toEqual([["one"]]);

    isSignedIn = true;
    tab.sent.length = 0;
    const retries = [run.retry(), run.retry()];
    expect(tab.results.challenge.value.isRetrying).toBe(true);
    await Promise.all(retries);
    expect(tab.sent).toEqual(["PUT /7", "PUT /7/x"]);
    expect([tab.outcomes(), tab.results.challenge.value]).toEqual([["200", "200", "200", "200"], undefined]);
  });

  test("credentials that are refused too are asked for again", async () => {
    const tab = openTab(() => respond(401));
    await tab.send("GET a");
    tab.services.credentials.byHost.value = new Map([["one", "Basic eDp5"]]);
    await tab.results.challenge.value.run.retry();
    expect(tab.results.challenge.value).toMatchObject({ wereRefused: true });
    expect(tab.results.challenge.value.isRetrying).toBeUndefined();
  });

  test("a retry can be cancelled", async () => {
    const tab = openTab((request, abort) =>
      tab.sent.length > 2 ? untilAborted(request, abort) : respond(401),
    );
    await tab.send("PUT a\nPUT b");
    const ended = tab.results.challenge.value.run.retry();
    await vi.waitFor(() => expect(tab.sent).toHaveLength(3));
    tab.results.cancel();
    await ended;
    expect(tab.outcomes()).toEqual(["Cancelled", "skipped: cancelled"]);
  });

  test.each([
    ["the request has its own Authorization", "GET a\nAuthorization: Basic eDp5", {}],
    ["the host has stored credentials", "GET a", { hasCredentials: true }],
  ])("no credentials are asked for if %s", async (_when, text, host) => {
    const tab = openTab(() => respond(401), host);
    await tab.send(text);
    expect([tab.outcomes(), tab.results.challenge.value]).toEqual([["401"], undefined]);
  });
});

test.each([
  [504, "timed_out", "", "in doubt"],
  [502, "unreachable", WRITE_IN_DOUBT, "in doubt"],
  [0, "network", "", "in doubt"],
  [502, "unexpected_reply", "", "in doubt"],
  [500, "internal_error", "", "in doubt"],
  [502, "unreachable", "Nothing was sent.", "failed"],
  [413, "unexpected_reply", "", "failed"],
  [403, "read_only", "", "refused"],
  [429, "quota", "", "refused"],
  [502, "sandbox_failed", "", "refused"],
])("a write that ends in %i %s %j is %s", (status, code, message, expected) => {
  const error = new WorkerError(status, code, message);
  const failure = describeFailure(error, true);
  expect(failure).toMatchObject({ isInDoubt: expected === "in doubt", isRefused: expected === "refused" });
  expect(failure.message.split(WRITE_IN_DOUBT)).toHaveLength(failure.isInDoubt ? 2 : 1);
  expect(describeFailure(error, false).isInDoubt).toBe(false);
});
