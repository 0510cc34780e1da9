import { signal } from "@preact/signals";
import { beforeEach, expect, test } from "vitest";
import { openWindow, useProfile } from "../../support/profile.ts";

useProfile();

let matchAnswers: typeof import("../../../web/features/sharing/scope.ts").matchAnswers;
beforeEach(async () => {
  await openWindow();
  ({ matchAnswers } = await import("../../../web/features/sharing/scope.ts"));
});

function answered(text, variables = {}, recorded = undefined) {
  return { title: text, text, variables, outcome: signal({ state: "answered", reply: {}, recorded }) };
}

const sharedLines = (text, results, values = {}) =>
  matchAnswers(text, results, values).map(({ line }) => line);

test.each([
  [{ index: "a" }, { index: "a" }, [1]],
  [{ index: "a", other: "1" }, { index: "a", other: "2" }, [1]],
  [{ index: "a" }, { index: "b" }, []],
  [{ index: "a" }, {}, []],
  [{}, { index: "a" }, []],
])("a response sent with %j and shared with %j is kept for the lines %j", (sent, now, lines) => {
  const text = 'POST a/_search\n{"q": "${index}"}';
  expect(sharedLines(text, [answered(text, sent)], now)).toEqual(lines);
});

const CHAINED = "GET b/_doc/${body.id}";

test.each([
  ["follows its request", `GET \${index}\n${CHAINED}\n${CHAINED}`, "a", [1, 2, 3]],
  ["follows a changed variable", `GET \${index}\n${CHAINED}\n${CHAINED}`, "b", []],
  ["follows an edited request", `GET edited\n${CHAINED}\n${CHAINED}`, "a", []],
  ["follows an added request", `GET \${index}\nGET added\n${CHAINED}`, "a", [1]],
  ["is shared alone", CHAINED, "a", []],
])("a response that read the one before and %s", (_, text, index, lines) => {
  const results = ["GET ${index}", CHAINED, CHAINED].map((request) => answered(request, { index: "a" }));
  expect(sharedLines(text, results, { index })).toEqual(lines);
});

test("a recorded response whose values were not shared does not travel with the reader's own", async () => {
  const { chooseAnswers } = await import("../../../web/features/sharing/draft.ts");
  const results = ["GET plain", "GET ${index}", CHAINED].map((request) => answered(request, {}, {}));
  const answers = matchAnswers(`GET plain\nGET \${index}\n${CHAINED}`, results, { index: "mine" });
  expect(chooseAnswers({ answers }, { withVariables: false })).toHaveLength(3);
  expect(chooseAnswers({ answers }, { withVariables: true })).toMatchObject([{ line: 1 }]);
});
