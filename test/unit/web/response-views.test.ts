import { Text } from "@codemirror/state";
import { describe, expect, test } from "vitest";
import { isCut, measureColumns, placeColumns } from "../../../web/response/table/column-layout.ts";
import { ChoiceMemory } from "../../../web/response/viewing.ts";

/** The request at `index` of a tab that holds `requests`. */
function sent(requests: string[], index: number) {
  const document = Text.of(requests.join("\n").split("\n"));
  const from = requests.slice(0, index).reduce((length, request) => length + request.length + 1, 0);
  return { text: requests[index], origin: { document, from } };
}

describe("choices", () => {
  const [one, two, edited] = [1, 2, 3].map((size) => `GET a/_search\n{"size":${size}}`);

  test.each([
    ["last for the same request", [one, two], 0, "took"],
    ["last when it has moved", ["GET b", two, two, one], 3, "took"],
    ["last when its body is edited", ["# A comment", edited, two], 1, "took"],
    ["skip its neighbour with the same request line", [one, two], 1, ""],
    ["skip a new request in its position", [edited, one, two], 0, ""],
    ["skip its neighbour once it is deleted", [two], 0, ""],
    ["skip another path", [one.replace("a/", "b/"), two], 0, ""],
  ])("%s", (_name, requests, index, filter) => {
    const memory = new ChoiceMemory();
    memory.resume(sent([one, two], 0)).value = { view: "body", filter: "took" };
    expect(memory.resume(sent(requests, index)).value.filter).toBe(filter);
  });

  test("of two requests with one text stay apart", () => {
    const memory = new ChoiceMemory();
    const resume = () => [0, 1].map((index) => memory.resume(sent([one, one], index)));
    for (const [index, choices] of resume().entries()) choices.value = { view: "body", filter: `f${index}` };
    expect(resume().map(({ value }) => value.filter)).toEqual(["f0", "f1"]);
  });
});

describe("columns", () => {
  const values = { _id: "k".repeat(20), text: "word ".repeat(200), n: "9007199254740993", who: "Ann" };
  const columns = Object.entries(values).map(([name, value]) => ({ name, cells: [JSON.stringify(value)] }));
  const place = (room) => placeColumns(measureColumns({ columns, rowCount: 1 }), room);
  const cutNames = (room) =>
    place(room)
      .filter(({ column, width }) => isCut(values[column.name], width))
      .map(({ column }) => column.name);

  test.each([450, 640, 1200])("a long one leaves room for the others in %i px", (room) => {
    const last = place(room).at(-1);
    expect(last.left + last.width).toBeLessThanOrEqual(room);
  });

  test("the longest is cut first, and numbers never", () => {
    expect([640, 450, 200].map(cutNames)).toEqual([["text"], ["_id", "text"], ["text"]]);
  });
});
