import { readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import {
  decodeFile,
  readRequests,
  replaceRequests,
  suggestTitle,
} from "../../../core/convert/files/request-file.ts";
import { isWorkspace, matchTabs, parseWorkspace } from "../../../core/sharing/workspace.ts";

const TEXT = 'GET cafés/_search\n{ "size": 1.0 }\n';
const fixture = readFileSync(new URL("../../fixtures/workspace-version-1.json", import.meta.url), "utf8");
const read = (bytes) => readRequests(decodeFile(bytes));
const changed = (change) => JSON.stringify({ ...JSON.parse(fixture), ...change });

describe("a file of requests", () => {
  test.each([
    ["UTF-8", Buffer.from(TEXT)],
    ["UTF-8 with a mark and CRLF", Buffer.from(`\ufeff${TEXT.replaceAll("\n", "\r\n")}`)],
    ["CR line ends", Buffer.from(TEXT.replaceAll("\n", "\r"))],
    ["UTF-16", Buffer.from(`\ufeff${TEXT}`, "utf16le")],
    ["big-endian UTF-16 without a mark", Buffer.from(TEXT, "utf16le").swap16()],
    ["Windows-1252", Buffer.from(TEXT, "latin1")],
    [
      "OpenSearch Dashboards' JSON",
      Buffer.from(JSON.stringify({ id: "a", createdAt: 1, updatedAt: 2, text: TEXT })),
    ],
  ])("in %s", (_, bytes) => expect(read(bytes)).toBe(TEXT));

  test("other requests replace only the text of an export of Dashboards", () => {
    const wrap = (text) => `{ "createdAt": 1.0, "text": ${JSON.stringify(text)}, "updatedAt": 2 }\n`;
    expect(replaceRequests(wrap("GET a"), TEXT)).toBe(wrap(TEXT));
    expect(replaceRequests("GET a", TEXT)).toBe(TEXT);
  });

  test("other JSON opens as it is, even with a field named text", () => {
    const body = '{ "text": "quick fox", "id": 9007199254740993 }';
    expect(read(Buffer.from(body))).toBe(body);
  });

  test.each([
    ["gzip", gzipSync(TEXT)],
    ["an image", readFileSync(new URL("../../../docs/screenshot.png", import.meta.url))],
    ["a PDF of plain characters", Buffer.from("%PDF-1.4\n1 0 obj\n")],
    ["bytes without a zero", Uint8Array.from({ length: 255 }, (_, index) => index + 1)],
    ["zeros", new Uint8Array(64)],
  ])("%s is refused as binary", (_, bytes) => expect(() => read(bytes)).toThrow("binary file"));

  test("an empty or damaged one says so", () => {
    expect(() => read(Buffer.from("\ufeff \n"))).toThrow("It is empty.");
    expect(() => read(Buffer.concat([Buffer.from("\ufeffGET /\n# "), Buffer.of(0xe9)]))).toThrow("line 2");
  });

  test("the title drops only a known extension", () => {
    const names = ["console_export", "a.b.console", "Notes.TXT", "logs-8.1", ".txt"];
    expect(names.map(suggestTitle)).toEqual(["console_export", "a.b", "Notes", "logs-8.1", ".txt"]);
  });
});

describe("a workspace", () => {
  test("version 1 is read whole", () => expect(parseWorkspace(fixture)).toEqual(JSON.parse(fixture)));

  test("is known by its mark, which a request may mention", () => {
    expect(isWorkspace(fixture.slice(0, 60))).toBe(true);
    expect(isWorkspace(`PUT a/_doc/1\n${fixture}`)).toBe(false);
  });

  test.each([
    [fixture.slice(0, 200), "cut short"],
    [changed({ version: 2, tabs: 0 }), "newer version"],
    [changed({ tabs: [{ title: "a", text: 5 }] }), "tabs.0.text should be string"],
    [changed({ tabs: undefined }), "tabs is missing"],
    [changed({ tabs: [{ title: "a", text: "", closedAt: 1e300 }] }), "tabs.0.closedAt should be"],
    [changed({ tabs: Array(5001).fill({ title: "a", text: "" }) }), "5001 tabs, and the limit is 5000"],
    [changed({ variables: Array(5000).fill({ name: "a", value: "" }) }), "5001 variables"],
  ])("bad file %# names its fault", (text, message) => expect(() => parseWorkspace(text)).toThrow(message));

  test("equal tabs are matched one to one, open with open first", () => {
    const [closed, open, third] = [{ closedAt: 1 }, {}, {}].map((rest) => ({
      title: "a",
      text: "b",
      ...rest,
    }));
    const present = [{ ...open }, { ...closed }];
    const matches = matchTabs([closed, open, third], present);
    expect([closed, open, third].map((tab) => present.indexOf(matches.get(tab)))).toEqual([1, 0, -1]);
  });
});
