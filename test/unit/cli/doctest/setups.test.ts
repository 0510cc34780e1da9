import { join } from "node:path";
import { expect, test } from "vitest";
import { openClient } from "../../../../cli/cluster.ts";
import { Session, type YamlStep } from "../../../../cli/doctest/run/session.ts";
import { readSetups } from "../../../../cli/doctest/steps/setups.ts";
import { runSteps } from "../../../../cli/doctest/steps/steps.ts";
import { toJson } from "../../../../core/run/value.ts";
import { selectApi } from "../../../../definitions/api.ts";
import { folderWith, recorderForTest } from "../../../support/command.ts";

async function read(content) {
  const folder = folderWith({ "setups.yml": content });
  return readSetups(join(folder, "setups.yml"));
}

async function readAsText(content) {
  const setups = [...(await read(content))];
  return Object.fromEntries(
    setups.map(([name, setup]) => [
      name,
      Array.isArray(setup) ? setup.map(({ value }) => toJson(value)) : setup,
    ]),
  );
}

const FILE = "books: &books\n  - match: { a: 9007199254740993 }\nsame: *books\n1.10: |\n  PUT café\n  {}\n";

test.each([
  ["UTF-8", FILE],
  ["a byte-order mark and CRLF", `\ufeff${FILE.replaceAll("\n", "\r\n")}`],
  ["CR", FILE.replaceAll("\n", "\r")],
  ["UTF-16", Buffer.from(`\ufeff${FILE}`, "utf16le")],
])("reads steps and Console text in %s", async (_form, content) => {
  const steps = ['{"match":{"a":9007199254740993}}'];
  expect(await readAsText(content)).toEqual({
    books: steps,
    same: steps,
    "1.10": "PUT café\n{}\n",
  });
});

test("the key << copies the members that a map lacks", async () => {
  const content =
    "a:\n  - match: &m { x: 1, y: 2 }\n  - match: { y: 3, <<: [*m, { x: 4, z: 5 }], z: 6, '<<': 7 }\n";
  expect((await readAsText(content)).a?.[1]).toBe('{"match":{"y":3,"x":1,"z":6,"<<":7}}');
});

test("a file of comments has no set-ups", async () => {
  expect((await read("# none yet\n")).size).toBe(0);
});

test.each([
  ["a:\n\t- do: {}\n", "2:1: error: This is not valid YAML"],
  ["```yml\na: []\n```\n", "1:1: error: This is a Markdown fence"],
  ["a:\u00a0[]\nb: []\n", "the line has a no-break space"],
  ["- do: {}\n", "1:1: error: Write each set-up as a name"],
  ["a: []\nb:\n  do: {}\n", "2:1: error: The set-up b must be a list of steps"],
  ["a: []\na: []\n", "2:1: error: There is already a set-up named a"],
  ["a:\n  - do:\n    info: {}\n", "2:5: error: A step has one key"],
  ["a:\n  - do: *lost\n", "2:9: error: This is not valid YAML. The alias *lost has no anchor"],
  ["a:\n  - do: { <<: 1 }\n", "2:9: error: This is not valid YAML. The key << takes a map"],
  ["a:\n  - &self { do: *self }\n", "It contains itself"],
  ["a: []\n---\nb: []\n", "2:1: error: Keep all set-ups in one YAML document"],
])("refuses %j", async (content, message) => {
  await expect(read(content)).rejects.toMatchObject({
    exitCode: 2,
    message: expect.stringContaining(message),
  });
});

test("a step that fails names its line", async () => {
  const server = await recorderForTest((_request, response) => {
    response.writeHead(200, { "content-type": "application/json" }).end('{"version": {}}');
  });
  const session = await Session.open(
    await openClient({ url: `${server.url}/`, headers: {} }, selectApi()),
    selectApi(),
  );
  const setups = await read("a:\n  - do: { info: {} }\n  - is_true: name\n");
  await expect(runSteps(session, setups.get("a") as YamlStep[])).rejects.toThrow(
    "setups.yml:3: is_true failed for name",
  );
});
