import { describe, expect, test } from "vitest";
import { readPage } from "../../../../cli/doctest/pages/read-page.ts";

/** Four lines, then one for each marker, then a blank one. */
const block = (language, ...markers) =>
  `[source,${language}]\n----\nGET a\n----\n${markers.map((marker) => `// ${marker}\n`).join("")}\n`;
const request = (...markers) => block("console", ...markers);
const response = (...markers) => block("console-result", ...markers);
const asciidoc = (...blocks) => readPage("page.asciidoc", blocks.join(""));
const markdown = (...lines) => readPage("page.md", lines.join("\n"));
const firstPart = (page) => page.tests[0].parts[0];
const outline = (page) => page.tests.map(({ parts }) => parts.map((p) => `${p.kind} ${p.line}`));
const remark = (line, words) => ({ line, message: expect.stringContaining(words) });

describe("AsciiDoc", () => {
  test("groups requests, continuations and responses into tests", () => {
    const page = asciidoc(request(), response(), request("TEST[continued]"), request());
    expect(outline(page)).toEqual([["request 2", "response 7", "request 12"], ["request 18"]]);
  });

  test("reads the older dialect, with markers in any order", () => {
    const page = asciidoc(
      block("js", "AUTOSENSE"),
      block("sh", "TEST[continued]", "CONSOLE"),
      block("txt", "TESTRESPONSE[s/a/b/ _cat]", "NOTCONSOLE"),
      block("js", "NOTCONSOLE"),
    );
    expect(outline(page)).toEqual([["request 2", "request 8", "response 15"]]);
    expect(page.tests[0].parts[2].rewrites).toEqual([{ pattern: "a", replacement: "b" }, "non_json"]);
    expect(page).toMatchObject({ errors: [], warnings: [], unconverted: [] });
  });

  test.each([
    ["[source, console]", 1],
    ['["source","console",subs="attributes,callouts"]', 1],
    ["[source.wide,console,id=first]", 1],
    ["[source,id=first,console]", 1],
    ["[source,console]\n.A title\n[[anchor]]", 1],
    ["////\n[source,console]", 1],
    ["[source,console]\n\nSome text.", 0],
    ["[source,console-response]", 0],
  ])("%j starts %i tests", (heading, count) => {
    expect(asciidoc(`${heading}\n------ \nGET a\n----\n`).tests).toHaveLength(count);
  });

  test("takes markers after a +, without a space, and inside the block", () => {
    const page = asciidoc("[source,js]\n----\nGET a\n// CONSOLE\n----\n+\n//TEST[setup:a] \n");
    expect(firstPart(page)).toMatchObject({ text: "GET a\n", setups: ["a"] });
  });

  test("drops callouts, trailing spaces, carriage returns and a byte order mark", () => {
    const text = "\uFEFF[source,console]\n----\nGET a <1> <2>\n{} [^1] \n----\n// TEST[skip:x]\n";
    const page = asciidoc(text.replaceAll("\n", "\r\n"));
    expect(page.tests).toMatchObject([{ line: 2, skip: "x", parts: [{ text: "GET a\n{}\n" }] }]);
  });

  test("keeps the set-up, its response and the teardown apart from the tests", () => {
    const page = asciidoc(request("TESTSETUP"), response(), request("TEARDOWN"), request());
    expect(page).toMatchObject({
      setup: [{ line: 2 }, { line: 8 }],
      teardown: [{ line: 13 }],
      tests: [{ line: 19 }],
      errors: [],
    });
  });

  test("lists unconverted snippets", () => {
    const curl = "[source,sh]\n----\ncurl localhost\n----\n";
    const page = asciidoc(block("js"), block("sh"), curl, curl, "// NOTCONSOLE");
    expect(page.unconverted).toEqual([2, 12]);
  });
});

describe("modifiers", () => {
  test("share a marker and add up", () => {
    const page = asciidoc(
      request(
        String.raw`TEST[setup:a,b s/[x] \/y/z ]/ catch:/no \[such\] thing/ skip_shard_failures]`,
        "TEST[setup:c teardown:d s/q// warning:[a] is old, continued use fails]",
        "TEST[warning:So is [b]]",
      ),
    );
    expect(page.errors).toEqual([]);
    expect(firstPart(page)).toMatchObject({
      setups: ["a", "b", "c"],
      teardowns: ["d"],
      catch: String.raw`/no \[such\] thing/`,
      skipsShardFailures: true,
      warnings: ["[a] is old, continued use fails", "So is [b]"],
      rewrites: [
        { pattern: String.raw`[x] \/y`, replacement: "z ]" },
        { pattern: "q", replacement: "" },
      ],
    });
  });

  test("skip takes a whole test, or one comparison", () => {
    const page = asciidoc(
      response("TESTRESPONSE[skip:only a shape]"),
      request("TEST[skip:needs [two] nodes]", "TEST[s/a*+//]"),
      request("TEST[continued]"),
      request("TEST[catch: conflict]"),
      response("TEST[skip:varies]"),
    );
    expect(outline(page)).toEqual([["request 8", "request 15"], ["request 21"]]);
    expect(page.tests.map(({ skip }) => skip)).toEqual(["needs [two] nodes", undefined]);
    expect(page.errors).toEqual([]);
  });
});

describe("a misused marker", () => {
  test.each([
    [request("TEST[continued]"), 5, "first test"],
    [request("TESTSETUP") + request("TEST[continued]"), 11, "cannot follow TESTSETUP"],
    [request("TEARDOWN") + request("TEST[continued]"), 11, "cannot follow TEARDOWN"],
    [request() + request("TESTSETUP"), 10, "first snippet"],
    [request() + request("TEARDOWN"), 10, "one TEARDOWN"],
    [request("TEARDOWN") + request("TEARDOWN"), 11, "one TEARDOWN"],
    [`${request()}// TEST[continued]`, 6, "follows no snippet"],
    [response(), 2, "no request before it"],
    [request("TEST[contnued]"), 5, '"contnued" is not a modifier'],
    [request("TEST[s/a/b/c/]"), 5, "\\/ for a slash"],
    [request("TEST[catch:teapot]"), 5, "bad_request"],
    [request("TEST", "TEST[s/a*+//]"), 6, "possessive"],
    [request("TEST[catch:/(/]"), 5, "not valid"],
    [request("TEST[non_json]"), 5, "describes a response"],
    [request() + response("TESTRESPONSE[setup:a]"), 10, "under a response"],
    [block("js", "CONSOLE", "NOTCONSOLE"), 6, "both"],
    ["[source,console]\n----\nGET a\n", 2, "never closed"],
  ])("is an error at its line (%#)", (text, line, words) => {
    expect(asciidoc(text).errors).toEqual([remark(line, words)]);
  });

  test.each([
    ["TSET[continued]", "TEST[…]"],
    ["TEST [continued]", "TEST[…]"],
    ["TEST continued", "TEST[…]"],
    ["TEST[continued", "TEST[…]"],
    ["test[continued]", "TEST[…]"],
    ["TESTREPONSE[s/a/b/]", "TESTRESPONSE[…]"],
    ["TEST SETUP", "TESTSETUP"],
    ["NOT_CONSOLE", "NOTCONSOLE"],
    ["CONSOEL", "CONSOLE"],
  ])("%s is a warning, and later markers still count", (marker, form) => {
    const page = asciidoc(request(marker, "TEST[setup:a]"));
    expect(page).toMatchObject({ errors: [], warnings: [remark(5, `Write ${form},`)] });
    expect(firstPart(page).setups).toEqual(["a"]);
  });

  test.each(["end::request[]", "TODO say more", "test this by hand", "NOTE"])(
    "is not seen in the comment %s",
    (comment) => {
      expect(asciidoc(request(comment))).toMatchObject({ errors: [], warnings: [] });
    },
  );
});

describe("Markdown", () => {
  test.each([
    ["```console", "GET a", "```", "% TEST[s/[a]/]/]"],
    ["~~~ console", "GET a", "~~~~", "", "<!-- TEST[s/[a]/]/] -->"],
    ['```console title="A" {1}', "GET a", "```", "{/* TEST[s/[a]/]/] */}"],
    ["```{#name .console}", "GET a", "```", "<!-- TEST --> <!--TEST[s/[a]/]/]-->"],
    ["```{code-block} console", "GET a", "```", "%TEST[s/[a]/]/]"],
    ["      ```console", "      GET a <1>", "      ```", "      % TEST[s/[a]/]/]"],
    ["1. ```console", "   GET a", "   ```", "   % TEST[s/[a]/]/]"],
    ["> ```console", "> GET a", "> ```", "> % TEST[s/[a]/]/]"],
    ["<!-- ```console", "GET a", "```", "% TEST[s/[a]/]/] -->"],
    ["{/* ```console", "GET a", "``` */}", "{/* TEST[s/[a]/]/] */}"],
  ])("reads a fence that opens with %s", (...lines) => {
    for (const [file, ending] of [
      ["page.md", "\n"],
      ["page.mdx", "\r\n"],
    ]) {
      const rewrites = [{ pattern: "[a]", replacement: "]" }];
      expect(readPage(file, lines.join(ending))).toMatchObject({
        tests: [{ line: 1, parts: [{ text: "GET a\n", rewrites }] }],
        errors: [],
        warnings: [],
      });
    }
  });

  test("runs a set-up that is hidden in a comment", () => {
    const page = markdown("<!--", "```console", "PUT a", "```", "-->", "<!-- TESTSETUP -->");
    expect(page).toMatchObject({ setup: [{ line: 2 }], tests: [], errors: [] });
  });

  test("leaves alone what is quoted, inline, or commented out line by line", () => {
    const quoted = ["```console", "GET a", "```", "% TEST[continued]"];
    const page = markdown(
      ...["````markdown", ...quoted, "````"],
      ...["~~~", ...quoted, "~~~"],
      ...quoted.map((line) => `% ${line}`),
      "```console``` is a fence, and `% TEST` a marker.",
    );
    expect(page).toMatchObject({ tests: [], errors: [], warnings: [] });
  });

  test("looks inside MyST directives, and passes over their options", () => {
    const page = markdown(
      ...["`````{tab-item} One", "```{applies_to}", "stack: ga", "```"],
      ...["```{code-block} console", ":caption: A", "GET a", "```", "`````"],
      ...[":::{note}", "```console-result", "{}", "```", ":::"],
    );
    expect(outline(page)).toEqual([["request 5", "response 11"]]);
    expect(firstPart(page).text).toBe("\nGET a\n");
  });

  test.each([
    [["```console", "GET a", "```", "<!--", "TEST[catch:missing]", "-->"]],
    [["```console", "GET a", "```", "{/* TEST[s/a/b/]", "    TEST[catch:missing] */}"]],
    [["{/*", "```console", "GET a", "```", "TEST[catch:missing]", "*/}"]],
    [["<!-- ```console", "GET a", "```", "// TEST[catch:missing]", "-->"]],
    [["````mdx-code-block", "```console", "GET a", "```", "{/* TEST[catch:missing] */}", "````"]],
  ])("reads the marker of %j", (lines) => {
    const page = markdown(...lines);
    expect(firstPart(page).catch).toBe("missing");
    expect([...page.warnings, ...page.errors]).toEqual([]);
  });

  test.each([
    [["<!--", "```console", "GET a", "``` -->", "TEST[catch:missing]"]],
    [["<!-- A note -->", "```console", "GET a", "```", "TEST[catch:missing]"]],
  ])("warns of a bare marker after the comment of %j has ended", (lines) => {
    expect(markdown(...lines).warnings).toEqual([remark(5, "ignored")]);
  });

  test("reports a marker after prose, and one in AsciiDoc's form", () => {
    const page = markdown("```console", "GET a", "```", "// TEST[skip:x]", "Text", "% TEST");
    expect(page.warnings).toEqual([remark(4, "ignored")]);
    expect(page.errors).toEqual([remark(6, "follows no snippet")]);
  });
});

test("a .console file is one test, as it is written", () => {
  const text = 'POST a/_doc\n{"tag": "<1>"}\n\nGET a\n';
  expect(readPage("tour.console", text).tests).toMatchObject([
    { line: 1, parts: [{ dialect: "console", text }] },
  ]);
  expect(readPage("empty.console", "\n").tests).toEqual([]);
});
