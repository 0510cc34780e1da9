import { expect, test } from "vitest";
import { chooseResults } from "../../../web/features/sharing/draft.ts";
import { matchResults } from "../../../web/features/sharing/scope.ts";

function received(text, variables = {}, recorded = undefined) {
  return { title: text, text, variables, response: {}, recorded };
}

const sharedLines = (text, results, values = {}) =>
  matchResults(text, results, values).map(({ line }) => line);

test.each([
  [{ index: "a" }, { index: "a" }, [1]],
  [{ index: "a", other: "1" }, { index: "a", other: "2" }, [1]],
  [{ index: "a" }, { index: "b" }, []],
  [{ index: "a" }, {}, []],
  [{}, { index: "a" }, []],
])("a response sent with %j and shared with %j is kept for the lines %j", (sent, now, lines) => {
  const text = 'POST a/_search\n{"q": "${index}"}';
  expect(sharedLines(text, [received(text, sent)], now)).toEqual(lines);
});

const CHAINED = "GET b/_doc/${body.id}";

test.each([
  ["follows its request", `GET \${index}\n${CHAINED}\n${CHAINED}`, "a", [1, 2, 3]],
  ["follows a changed variable", `GET \${index}\n${CHAINED}\n${CHAINED}`, "b", []],
  ["follows an edited request", `GET edited\n${CHAINED}\n${CHAINED}`, "a", []],
  ["follows an added request", `GET \${index}\nGET added\n${CHAINED}`, "a", [1]],
  ["is shared alone", CHAINED, "a", []],
])("a response that read the one before and %s", (_, text, index, lines) => {
  const results = ["GET ${index}", CHAINED, CHAINED].map((request) => received(request, { index: "a" }));
  expect(sharedLines(text, results, { index })).toEqual(lines);
});

test("a recorded response whose values were not shared does not travel with the reader's own", () => {
  const results = ["GET plain", "GET ${index}", CHAINED].map((request) => received(request, {}, {}));
  const matched = matchResults(`GET plain\nGET \${index}\n${CHAINED}`, results, { index: "mine" });
  expect(chooseResults({ results: matched }, { withVariables: false })).toHaveLength(3);
  expect(chooseResults({ results: matched }, { withVariables: true })).toMatchObject([{ line: 1 }]);
});
