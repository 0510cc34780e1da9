import { beforeAll, expect, test } from "vitest";
import {
  editor,
  editorText,
  open,
  responsePane,
  responseText,
  send,
  setEditorText,
} from "../support/browser.ts";
import { startRecorder } from "../support/recorder.ts";
import { startServer } from "../support/server.ts";

const HTML = '<img src="/marker" onerror="document.title=1"><script>document.title=1</script>';
const DEEP = `${'{"a":'.repeat(100_000)}1${"}".repeat(100_000)}`;

let cluster: Awaited<ReturnType<typeof startRecorder>>;
let otherSite: typeof cluster;
let url = "";

beforeAll(async () => {
  cluster = await startRecorder((request, response) => {
    const isDeep = request.url.startsWith("/deep");
    response.writeHead(request.url.includes("error") ? 400 : 200, {
      "content-type": isDeep ? "application/json" : "text/html",
    });
    const search = `{"hits":{"hits":[{"_id":"1","_source":${DEEP}}]},"aggregations":{"b":{"buckets":[{"key":"k","doc_count":1,"c":${DEEP}}]}}}`;
    const error = `{"error":${'{"reason":"r","caused_by":'.repeat(100_000)}{}${"}".repeat(100_001)}`;
    if (!isDeep) response.end(HTML);
    else response.end(request.url.includes("error") ? error : search);
  });
  otherSite = await startRecorder((_, response) => {
    response.writeHead(200, { "content-type": "text/html" }).end("<title>Other</title>");
  });
  const server = await startServer({ env: { ES_HOSTS: cluster.url } });
  url = server.url;
  return () => Promise.all([server.close(), cluster.close(), otherSite.close()]);
});

async function share(draft: object) {
  const init = { method: "POST", headers: { "kbn-xsrf": "true" }, body: JSON.stringify(draft) };
  return (await fetch(`${url}/api/shares`, init)).json();
}

test("the page runs no inline script and calls no other origin", async () => {
  const page = await open(url);
  await page.evaluate((other) => {
    const blocked: string[] = [];
    Object.assign(window, { blocked });
    const record = (event: SecurityPolicyViolationEvent) => {
      event.stopPropagation();
      blocked.push(event.effectiveDirective);
    };
    addEventListener("securitypolicyviolation", record, true);
    document.head.append(Object.assign(document.createElement("script"), { text: "document.title = 1" }));
    setTimeout("document.title = 1");
    fetch(`${other}/called`).catch(() => undefined);
  }, otherSite.url);
  await expect
    .poll(() => page.evaluate("blocked.toSorted()"))
    .toEqual(["connect-src", "script-src", "script-src-elem"]);
  expect(await page.title()).toContain("Searchpad");
  expect(otherSite.requests.map((request) => request.url)).not.toContain("/called");
});

test("HTML in a share and in a cluster's reply stays text", async () => {
  const response = {
    status: 200,
    statusText: HTML,
    path: HTML,
    contentType: "text/html",
    warnings: [HTML],
    body: HTML,
  };
  const made = await share({ text: HTML, title: HTML, variables: { a: HTML }, responses: [response] });
  const page = await open(made.url);
  await expect.poll(() => editorText(page)).toBe(HTML);
  await expect.poll(() => responseText(page)).toBe(HTML);
  expect(await page.locator("img[src='/marker']").count()).toBe(0);

  await setEditorText(page, "GET page");
  await send(page);
  await expect.poll(() => responseText(page)).toBe(HTML);
  expect(await page.locator("img[src='/marker']").count()).toBe(0);

  await page.goto(`${made.url}.txt`);
  expect(await page.locator("body").innerText()).toBe(HTML);
  expect(await page.evaluate("origin")).toBe("null");
});

test.each(["127.0.0.1", "localhost"])("a page at %s cannot use the proxy or touch a share", async (name) => {
  const made = await share({ text: "GET kept" });
  const page = await open(url);
  await page.goto(otherSite.url.replace("127.0.0.1", name));
  const proxy = `${url}/api/console/proxy?method=DELETE&path=cross-site`;
  const body = '{"text":"GET a"}';

  for (const target of [proxy, `${url}/api/shares`]) {
    const [answer] = await Promise.all([
      page.context().waitForEvent("response", (response) => response.url() === target),
      page.evaluate((action) => {
        const form = Object.assign(document.createElement("form"), {
          action,
          method: "POST",
          enctype: "text/plain",
        });
        form.append(Object.assign(document.createElement("input"), { name: '{"text":"a', value: '"}' }));
        document.body.appendChild(form).submit();
      }, target),
    ]);
    expect(answer.status()).toBe(403);
    await page.waitForURL(target);
    await page.goto(otherSite.url.replace("127.0.0.1", name));
  }

  const headers = { "kbn-xsrf": "true", "x-delete-token": made.deleteToken };
  const calls: [string, RequestInit][] = [
    [proxy, { method: "POST", headers }],
    [proxy, { method: "POST", headers, mode: "no-cors" }],
    [`${url}/api/shares`, { method: "POST", headers, body }],
    [`${url}/api/shares/${made.id}`, { method: "DELETE", headers }],
    [`${made.url}.txt`, {}],
  ];
  const outcomes = await page.evaluate(
    async (all) => (await Promise.allSettled(all.map((call) => fetch(...call)))).map(({ status }) => status),
    calls,
  );
  expect(outcomes).toEqual(calls.map(() => "rejected"));
  expect(cluster.requests.map((request) => request.url)).not.toContain("/cross-site");
  expect(await (await fetch(`${made.url}.txt`)).text()).toBe("GET kept");
});

test("the editor refuses a body nested 100,000 deep", async () => {
  const page = await open(url);
  await setEditorText(page, `POST too-deep/_search\n${DEEP}`);
  await editor(page).press("ControlOrMeta+Enter");
  await responsePane(page).getByText("nested more than 1000 levels").first().waitFor();
  expect(cluster.requests.map((request) => request.url)).not.toContain("/too-deep/_search");
});

test("a reply nested 100,000 deep shows as text, as a table and as a chart", async () => {
  const page = await open(url);
  await setEditorText(page, "GET deep/_search?error");
  await send(page);
  await responsePane(page).getByText('"caused_by"').first().waitFor();
  await setEditorText(page, 'GET deep/_search\n{"aggs":{}}');
  await send(page);
  await responsePane(page).getByText('"_source"').waitFor();
  await page.getByRole("button", { name: "Table", exact: true }).click();
  await page.locator("[aria-label=Rows]").first().waitFor();
  await page.getByRole("button", { name: "Chart", exact: true }).click();
  await page.locator("[aria-label^='Bar chart']").waitFor();
});
