import assert from "node:assert/strict";
import { join } from "node:path";
import { checkout } from "./packages.ts";
import type { Project } from "./project.ts";

/** Both JavaScript and TypeScript. */
const CONSUMER = String.raw`
import { compile, complete, decodeLink, encodeLink, format, lint } from "searchpad";

const opening = 'GET _search\n{"query":{"match_a';
export const results = {
  path: compile("GET é/_search?q=" + "$" + "{word}", { word: "a" }).requests[0]?.path,
  bulk: compile('POST _bulk\n{"index": {\n}}\n{"id":1.0}').requests[0]?.body?.split("\n").length,
  errorLine: compile("\nGET a\n{").errors[0]?.line,
  formatted: format('PUT a\n{"id":1.0}').trim(),
  inBody: (await complete(opening, opening.length)).options[0]?.label,
  inPath: (await complete("GET _cat/indic", 14)).options[0]?.label.endsWith("indices"),
  lint: (await lint('GET _search?sise=1\n{"qeury":{}}')).map(({ line, severity }) => line + severity),
  link: decodeLink(encodeLink("GET é")),
};
`;

const WRONG_CALLS = `import { compile, complete, format, lint } from "searchpad";
compile(1);
compile("").requests[0]?.verb;
format("").toFixed();
complete("");
lint("").length;
`;

export async function checkLibrary(project: Project): Promise<void> {
  project.write("consumer.js", `${CONSUMER}console.log(JSON.stringify(results));`);
  assert.deepEqual(JSON.parse(await project.succeed("node", ["consumer.js"])), {
    path: "/%C3%A9/_search?q=a",
    bulk: 3,
    errorLine: 3,
    formatted: 'PUT a\n{\n  "id": 1.0\n}',
    inBody: "match_all",
    inPath: true,
    lint: ["1warning", "2warning"],
    link: "GET é",
  });
}

/** The compiler is the checkout's. It finds types only in the project, which has none for Node or the DOM. */
export async function checkTypes(project: Project): Promise<void> {
  const tsc = join(checkout, "node_modules/typescript/bin/tsc");
  const flags = "--strict --module nodenext --lib es2022 --skipLibCheck false --noEmit --pretty false".split(
    " ",
  );
  project.write(
    "right.ts",
    `${CONSUMER}export type { Compiled, LintMessage, Suggestions } from "searchpad";`,
  );
  await project.succeed(process.execPath, [tsc, ...flags, "right.ts"]);

  project.write("wrong.ts", WRONG_CALLS);
  const { stdout } = await project.start(process.execPath, [tsc, ...flags, "wrong.ts"]).finished;
  const lines = [...stdout.matchAll(/^wrong\.ts\((\d+),/gm)].map(([, line]) => Number(line));
  assert.deepEqual(lines, [2, 3, 4, 5, 6], `Each wrong call must fail to compile.\n${stdout}`);
}
