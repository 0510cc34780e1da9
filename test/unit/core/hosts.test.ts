import { describe, expect, test } from "vitest";
import { parseHosts } from "../../../core/cluster/host.ts";
import { parseSettings } from "../../../core/deployment/settings.ts";

const basic = (credentials: string) => `Basic ${Buffer.from(credentials).toString("base64")}`;

describe("parseHosts", () => {
  test.each([
    ["", []],
    ["http://localhost:9200", ["http://localhost:9200/"]],
    [" HTTPS://Es.Example:443/a , http://[::1]:9200/,", ["https://es.example/a/", "http://[::1]:9200/"]],
    ['["http://a.example", {"url": "http://b.example/p/"}]', ["http://a.example/", "http://b.example/p/"]],
    ["http://a.example,http://a.example/", ["http://a.example/"]],
  ])("normalises %j", (value, urls) => {
    expect(parseHosts(value).map(({ url }) => url)).toEqual(urls);
  });

  test.each([
    ["me:secret", "me:secret"],
    ["me:p%40ss%2Fw%2C", "me:p@ss/w,"],
    ["me:p@ss:100%", "me:p@ss:100%"],
    ["jörg:пароль", "jörg:пароль"],
    ["me", "me:"],
  ])("moves the credentials %s out of the URL", (written, meant) => {
    expect(parseHosts(`https://${written}@es.example`)).toEqual([
      { id: "https://es.example/", url: "https://es.example/", auth: basic(meant), headers: {} },
    ]);
  });

  test("reads every setting", () => {
    const settings = { name: "Live", readOnly: true, timeout: 5 };
    const entry = {
      url: "http://a.example",
      apiKey: "key",
      headers: { "X-Team": "red" },
      proxyFilter: ["^/a"],
    };
    expect(parseHosts(JSON.stringify([{ ...entry, ...settings, kibana: "http://k:pw@k.example" }]))).toEqual([
      {
        ...settings,
        id: "http://a.example/",
        url: "http://a.example/",
        auth: "ApiKey key",
        headers: { "x-team": "red" },
        proxyFilter: [/^\/a/],
        kibana: { url: "http://k.example/", auth: basic("k:pw") },
      },
    ]);
  });

  test.each([
    ["me:hunter2@localhost:9200", "entry 1: the URL must look like"],
    ["http://a.example,ftp://me:hunter2@b.example", "entry 2: the URL"],
    ["http://me:1/hunter2@a.example", "percent-encode"],
    ["http://a.example?key=hunter2", "no query"],
    ['[{"url": "http://me:hunter2@a.example",}]', "not valid JSON"],
    ['[{"url": "http://a.example", "readonly": "hunter2"}]', '"readonly" is not a setting'],
    ['[{"url": "http://a.example", "readOnly": "hunter2"}]', '"readOnly" must be true or false'],
    ['[{"url": "http://a.example", "timeout": 0}]', "milliseconds"],
    ['[{"url": "http://a.example", "apiKey": "hunter2\\n"}]', "one line"],
    ['[{"url": "http://a.example", "headers": {"a: hunter2": "b"}}]', "not a header name"],
    ['[{"url": "http://a.example", "proxyFilter": ["("]}]', "regular expression"],
    ['[{"url": "http://me:hunter2@a.example", "apiKey": "k"}]', "only one of"],
    ['["http://a.example", {"url": "http://a.example/", "readOnly": true}]', "same URL"],
    ["http://a.example,http://me:hunter2@a.example", "same URL"],
    ['[{"apiKey": "hunter2"}]', '"url" is missing'],
    ["[null]", "a host is a URL"],
  ])("explains %s without showing the secret", (value, message) => {
    expect(() => parseHosts(value)).toThrow(message);
    expect(() => parseHosts(value)).toThrow(/^ES_HOSTS(?!.*hunter2)/s);
  });
});

describe("parseSettings", () => {
  test("takes JSON values as well as text", () => {
    const settings = parseSettings({
      PUBLIC: true,
      ES_HOSTS: [{ url: "http://a.example" }],
      REQUEST_HEADERS: ["X-One", "x-two"],
      LOAD_FROM_ORIGINS: "https://docs.example, https://b.example/guide/",
    });
    expect(settings).toMatchObject({
      isPublic: true,
      hosts: [{ url: "http://a.example/" }],
      requestHeaders: expect.arrayContaining(["accept", "x-one", "x-two"]),
      loadFromOrigins: ["https://docs.example/", "https://b.example/guide/"],
    });
  });

  test.each([
    ["PUBLIC", "yes"],
    ["REQUEST_HEADERS", "Cookie"],
    ["REQUEST_HEADERS", "x-searchpad-token"],
    ["REQUEST_HEADERS", "x-a: b"],
    ["LOAD_FROM_ORIGINS", "docs.example"],
  ])("refuses %s=%s by name", (name, value) => {
    expect(() => parseSettings({ [name]: value })).toThrow(name);
  });
});
