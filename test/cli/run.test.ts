import { describe, expect, test } from "vitest";
import { folderWith, recorderForTest, runText, searchpad } from "../support/command.ts";

describe("what run sends", () => {
  test("a GET keeps its method and its exact body, below the host's prefix", async () => {
    const { url, requests } = await recorderForTest();
    const text =
      'GET <l-{now/d}>/_search?q=a+b\nX-Opaque-Id: me\n{ "n": 9007199254740993, /* c */ "é": 1.0 }';
    expect((await runText(`${url}/es`, text)).code).toBe(0);
    expect(requests[0].method).toBe("GET");
    expect(requests[0].url).toMatch(/^\/es\/[^/]+%2F[^/]+\/_search\?q=a%2Bb$/);
    expect(requests[0].headers).toMatchObject({ "x-opaque-id": "me", "content-type": "application/json" });
    expect(requests[0].body.toString()).toBe('{"n":9007199254740993,"é":1.0}\n');
  });

  test("one document to an NDJSON endpoint is NDJSON", async () => {
    const { url, requests } = await recorderForTest();
    await runText(url, 'POST _bulk\n{"delete": {"_index": "a", "_id": "1"}}');
    expect(requests[0].headers["content-type"]).toBe("application/x-ndjson");
  });

  test("files go in order, over one connection", async () => {
    const ports = new Set();
    const { url, paths } = await recorderForTest((_, response) => {
      ports.add(response.socket!.remotePort);
      response.end("{}");
    });
    const cwd = folderWith({ "a.console": "GET 1\nGET 2", "b.console": "GET 4" });
    await searchpad(["run", "a.console", "-", "b.console", "--es", url], { cwd, input: "GET 3" });
    expect(paths()).toEqual(["/1", "/2", "/3", "/4"]);
    expect(ports.size).toBe(1);
  });

  test("--var fills the URL and the body, and the last value of a name wins", async () => {
    const { url, requests } = await recorderForTest();
    const flags = ["--var", "i=x", "--var", "i=books", "--var", "q=a=b", "--var", "n=5", "--var", "e="];
    await runText(url, 'POST ${i}\n{"q": "${q}", "n": "${n}", "e": "${e}"}', ...flags);
    expect(requests[0].url).toBe("/books");
    expect(requests[0].body.toString()).toBe('{"q":"a=b","n":5,"e":""}\n');
  });

  test("${body.…} reads the response just before, and never an older one", async () => {
    const { url, paths } = await recorderForTest((_, response) => response.end('{"id":9007199254740993}'));
    const result = await runText(url, "GET a\nGET ${body.id}\nGET ${body.absent}\nDELETE ${body.id}");
    expect(paths()).toEqual(["/a", "/9007199254740993"]);
    expect(result.stderr).toContain("<stdin>:3:5: error:");
    expect(result.code).toBe(1);
  });

  const text = 'PUT a\n{"t": """é\n€"""}\n';
  test.each([
    ["UTF-8 with a mark", Buffer.from(`\ufeff${text}`)],
    ["UTF-16LE with CRLF", Buffer.from(`\ufeff${text.replaceAll("\n", "\r\n")}`, "utf16le")],
    ["UTF-16BE", Buffer.from(`\ufeff${text}`, "utf16le").swap16()],
    ["Windows-1252 with CR", Buffer.from(text.replace("€", "\x80").replaceAll("\n", "\r"), "latin1")],
  ])("a file in %s", async (_, bytes) => {
    const { url, requests } = await recorderForTest();
    await searchpad(["run", "a", "-", "--es", url], { cwd: folderWith({ a: bytes }), input: bytes });
    expect(requests.map(({ body }) => body.toString())).toEqual(Array(2).fill('{"t":"é\\n€"}\n'));
  });
});

describe("errors in a file", () => {
  test("are shown in place, and only their own request is held back", async () => {
    const { url, paths } = await recorderForTest();
    const cwd = folderWith({ "a.console": 'GET one\nPUT two\n\t{"日本": 1,}\nGET three' });
    const result = await searchpad(["run", "a.console", "--es", url], { cwd });
    expect(paths()).toEqual(["/one", "/three"]);
    expect(result.stderr).toMatch(/^a\.console:3:10: error: .*comma/i);
    expect(result.stderr).toContain(`\n  3 | \t{"日本": 1,}\n    | \t${" ".repeat(10)}^\n`);
    expect(result.stderr.match(/error:/g)).toHaveLength(1);
    expect(result.code).toBe(1);
  });

  test("stray text fails the run", async () => {
    const { url } = await recorderForTest();
    expect(await runText(url, "hello\nGET a")).toMatchObject({ code: 1, stdout: "{}" });
  });

  test("a long line is shown only around the place", async () => {
    const { url } = await recorderForTest();
    const { stderr } = await runText(url, `PUT a\n{"a": "${"x".repeat(50_000)}",}`);
    const [, line, caret] = stderr.split("\n");
    expect(line.length).toBeLessThan(200);
    expect(line[caret.indexOf("^")]).toBe(",");
  });

  test("with --bail, keep everything from being sent", async () => {
    const { url, paths } = await recorderForTest();
    expect((await runText(url, "DELETE a\nDELETE b c", "--bail")).code).toBe(1);
    expect(paths()).toEqual([]);
  });

  test("a warning holds nothing back", async () => {
    const { url, paths } = await recorderForTest();
    const result = await runText(url, 'PUT a\n{"a": 1, "a": 2}', "--bail");
    expect(result).toMatchObject({ code: 0, stderr: expect.stringContaining("<stdin>:2:10: warning:") });
    expect(paths()).toEqual(["/a"]);
  });

  test("a header that would frame the message is refused", async () => {
    const { url, paths } = await recorderForTest();
    const result = await runText(url, "PUT a\nContent-Length: 1\n{}\nGET b");
    expect(result).toMatchObject({ code: 1, stderr: expect.stringContaining("content-length") });
    expect(paths()).toEqual(["/b"]);
  });

  test("a file with nothing to send starts no sandbox", async () => {
    const result = await searchpad(["run", "-"], { input: "# later", env: { PATH: "", JAVA_HOME: "" } });
    expect(result).toMatchObject({ code: 0, stderr: "<stdin>: warning: The file has no requests.\n" });
  });
});

describe("wrong usage and unreadable input exit with 2, and send nothing", () => {
  test.each([
    [["good", "absent"], "Cannot read absent. There is no such file."],
    [["good", "."], "It is a folder"],
    [["good", "binary"], "not a text file"],
    [["-", "-"], "only once"],
    [[], "missing required argument"],
    [["good", "--nope"], "unknown option"],
    [["good", "--var", "x"], "NAME=VALUE"],
    [["good", "--sandbox", "solr"], "opensearch, elasticsearch"],
    [["good", "--es", "http://127.0.0.1:1"], "Give --es once"],
  ])("%j", async (parameters, message) => {
    const { url, paths } = await recorderForTest();
    const cwd = folderWith({
      good: "GET a",
      binary: Buffer.from("89504e470d0a1a0a0000000d49484452ffd8", "hex"),
    });
    const result = await searchpad(["run", "--es", url, ...parameters], { cwd });
    expect(result).toMatchObject({ code: 2, stdout: "", stderr: expect.stringContaining(message) });
    expect(paths()).toEqual([]);
  });
});
