// biome-ignore-all lint/suspicious/noTemplateCurlyInString: requests have variables of this form
import { expect, test } from "vitest";
import { parse } from "../../../core/language/parser.ts";
import { listRequests } from "../../../core/language/requests.ts";
import { type RunOptions, runRequests, type Step } from "../../../core/run/runner.ts";
import { selectApi } from "../../../definitions/api.ts";

const RESPONSES = {
  "/bad": { status: 400, text: "{}" },
  "/partial": { status: 200, text: '{"timed_out":true}' },
  "/slow": { status: 200, text: '{"acknowledged":false}' },
  "/cut": { status: 200, text: '{"id":"x"}', isCut: true },
};

/** Runs a text against canned responses. `log` has a word for each result, and one for a stop. */
async function run(source: string, options: Partial<RunOptions<Step>> = {}, onEvent = (_type: string) => {}) {
  const steps = listRequests(parse(source)).map((node) => ({ node, text: source.slice(node.from, node.to) }));
  const sent: string[] = [];
  const needed: string[] = [];
  const decoded: string[] = [];
  const log: string[] = [];
  const transport = {
    async send({ request: { path } }) {
      sent.push(path);
      if (path === "/lost") throw new Error("lost");
      return {
        path,
        contentType: "application/json",
        ...(RESPONSES[path] ?? { status: 200, text: '{"id":"x"}' }),
      };
    },
    async read({ path, text, isCut }, judge, isNeeded) {
      judge.write(text);
      if (isNeeded) needed.push(path);
      const readText = () => {
        decoded.push(path);
        return text;
      };
      return { isComplete: !isCut, readText };
    },
    describeFailure: (error, mayWrite) => ({ message: String(error), isInDoubt: mayWrite }),
  };
  for await (const event of runRequests(steps, transport, { source, api: selectApi(), ...options })) {
    onEvent(event.type);
    if (event.type === "stopped") log.push(`${event.reason}:${event.skipped.length}`);
    if (event.type !== "result") continue;
    log.push(event.outcome.state === "responded" ? event.outcome.verdict.kind : event.outcome.state);
  }
  return { sent, needed, decoded, log: log.join(" ") };
}

test("a body is kept and decoded only for the request that reads it", async () => {
  expect(await run("GET a\nGET b\nGET ${body.id}\nGET d")).toEqual({
    sent: ["/a", "/b", "/x", "/d"],
    needed: ["/b"],
    decoded: ["/b"],
    log: "ok ok ok ok",
  });
});

test.each([
  ["GET cut", "failed"],
  ["GET lost", "failed"],
  ["GET ${body.none}", "invalid"],
])("after %s there is no previous response", async (request, word) => {
  expect((await run(`GET a\n${request}\nGET \${body.id}`)).log).toBe(`ok ${word} invalid`);
});

test.each([
  ["GET bad", [], "failed ok"],
  ["GET bad", ["failed"], "failed failure:1"],
  ["GET ${body.id}", ["failed"], "invalid failure:1"],
  ["GET partial", ["failed"], "partial ok"],
  ["GET partial", ["failed", "partial"], "partial failure:1"],
  ["PUT slow", [], "partial doubt:1"],
  ["PUT cut", [], "failed doubt:1"],
  ["PUT lost", [], "failed doubt:1"],
])("%s, stopping on %j, gives %s", async (request, kinds: string[], log) => {
  expect((await run(`${request}\nGET b`, { stopsOn: (kind) => kinds.includes(kind) })).log).toBe(log);
});

test.each([
  ["/c", [], "declined:3"],
  ["/x", ["/a"], "ok skipped declined:1"],
])("declining %s sends only %j", async (declined, sent, log) => {
  const approve = async (requests) => requests.every(({ request }) => request.path !== declined);
  expect(await run("GET a\nDELETE ${body.id}\nDELETE c", { approve })).toMatchObject({ sent, log });
});

test.each([
  ["sending", [], "skipped aborted:1"],
  ["response", ["/cut"], "cancelled aborted:1"],
  ["result", ["/cut"], "failed aborted:1"],
])("an abort during the %s event sends nothing more", async (type, sent, log) => {
  const controller = new AbortController();
  const abort = (current: string) => current === type && controller.abort();
  expect(await run("GET cut\nGET b", { signal: controller.signal }, abort)).toMatchObject({ sent, log });
});
