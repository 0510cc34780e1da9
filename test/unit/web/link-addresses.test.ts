import { describe, expect, test } from "vitest";
import { findLinks, removeLink } from "../../../web/features/sharing/links.ts";
import { isAllowed } from "../../../web/features/sharing/remote.ts";

const ownOrigin = "http://localhost:5601";

describe("an address", () => {
  test.each([
    ["/?load_from=data:text/plain,A+B", "data:text/plain,A+B", "/"],
    ["/?a=1&load_from=data%3Atext%2Fplain%2CA%2BB&b=%20#top", "data:text/plain,A+B", "/?a=1&b=%20#top"],
    ["/dev_tools#/console?load_from=x", "x", "/dev_tools"],
    ["/app/kibana#/dev_tools/console?_g=()&load_from=x", "x", "/app/kibana#/dev_tools/console?_g=()"],
    ["/#load_from=https://a.example/c++?ref=main", "https://a.example/c++?ref=main", "/"],
    ["/#?load_from=https://a.example/f?ref=main", "https://a.example/f?ref=main", "/"],
    ["/?load_from=x#/console?load_from=x", "x", "/"],
    ["/?load_from=", "", "/"],
    ["/s/abc?a=1", "abc", "/?a=1"],
    ["/s/abc/", "abc", "/"],
    ["/s/abc).", "abc", "/"],
    ["/s/abc/.", "abc", "/"],
    ["/s/abc!?", "abc", "/"],
    ['/s/abc">:', "abc", "/"],
    ["/s/abc**_", "abc", "/"],
    ["/s/abc....", "abc", "/"],
    ["/s/abc）。", "abc", "/"],
    ["/s/abc%20", "abc", "/"],
    ["/s/abc.txt.", "abc", "/"],
    ["/s/ab-c", "ab-c", "/"],
    ["/s/sales/app/dev_tools#/console?load_from=x", "x", "/s/sales/app/dev_tools"],
    ["/s/sales/#/console?load_from=x", "x", "/"],
  ])("%s holds %s and leaves %s", (path, value, rest) => {
    const address = new URL(ownOrigin + path);
    const links = findLinks(address);
    expect(links.map((link) => link.value)).toEqual([value]);
    expect(removeLink(address, links[0]!).href).toBe(ownOrigin + rest);
  });

  test.each([
    "/",
    "/s/",
    "/s/sales/app/dev_tools",
    "/#/console",
    "/?reload_from=x",
    "/#/console?q=load_from=x",
  ])("%s holds no link", (path) => {
    expect(findLinks(new URL(ownOrigin + path))).toEqual([]);
  });

  test("keeps its other links when one is used", () => {
    const id = "a".repeat(24);
    const address = new URL(`${ownOrigin}/s/${id}?load_from=x#/console?load_from=y`);
    expect(removeLink(address, { kind: "load_from", value: "x" }).href).toBe(
      `${ownOrigin}/s/${id}#/console?load_from=y`,
    );
  });
});

describe("load_from", () => {
  const sources = { ownOrigin, extraPrefixes: ["https://docs.example/snippets", "https://all.example/"] };

  test.each([
    "https://www.elastic.co/guide/en/snippets/1.console",
    "https://WWW.elastic.co:443/docs/a",
    "https://raw.githubusercontent.com/owner/repository/feature%2Fone/a.console",
    "https://gist.githubusercontent.com/owner/1/raw",
    "https://api.github.com/repos/owner/repository/contents/a?ref=main",
    "https://docs.example/snippets/a",
    "https://all.example/api/a",
    `${ownOrigin}/examples/api/a`,
    `${ownOrigin}/apis.console`,
  ])("may read %s", (url) => {
    expect(isAllowed(new URL(url), sources)).toBe(true);
  });

  test.each([
    "http://www.elastic.co/guide/a",
    "https://www.elastic.co/blog/a",
    "https://www.elastic.co/guide/../blog/a",
    "https://www.elastic.co/guide/%2e%2e/blog/a",
    "https://www.elastic.co/guide/..%2Fblog/a",
    "https://www.elastic.co:8443/guide/a",
    "https://api.github.com.other.example/",
    "https://api.github.com@other.example/",
    "https://user:secret@api.github.com/",
    "https://docs.example/snippets-other/a",
    `${ownOrigin}/api/console/es_config`,
    `${ownOrigin}/%61pi/console/es_config`,
    `${ownOrigin}//API/console/es_config`,
    `${ownOrigin}/a/../api/console/es_config`,
    `blob:${ownOrigin}/1`,
    "javascript:alert(1)",
  ])("may not read %s", (url) => {
    expect(isAllowed(new URL(url), sources)).toBe(false);
  });
});
