import { readFile } from "node:fs/promises";
import type { Page } from "playwright-core";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { findViolationsInBothThemes } from "../support/accessibility.ts";
import { open, press, responsePane, send, sendAll, setEditorText } from "../support/browser.ts";
import { describeCluster } from "../support/cluster.ts";
import { answerForStates } from "../support/page-states.ts";
import { startRecordedPage, useRecordedPage } from "../support/recorded-page.ts";
import { startServer } from "../support/server.ts";

async function show(page: Page, request: string, view: string) {
  await setEditorText(page, request);
  await send(page);
  await responsePane(page).getByRole("button", { name: view, exact: true }).click();
}

const grid = (page: Page) => page.getByRole("region", { name: "Rows" });
const sortBy = (page: Page, name: string) => grid(page).getByRole("button", { name, exact: true });

function rows(page: Page) {
  return grid(page)
    .locator("tr")
    .evaluateAll((all) => all.map((row) => [...row.children].map((cell) => cell.textContent).join("|")));
}

async function exported(page: Page, name = "Export CSV") {
  const saving = page.waitForEvent("download");
  await page.getByRole("button", { name }).click();
  return readFile(await (await saving).path(), "utf8");
}

describeCluster("tables and charts of a cluster's answers", (cluster) => {
  let server: Awaited<ReturnType<typeof startServer>>;
  const chartRequest = `GET gridded/_search
{ "aggs": {
  "days": { "date_histogram": { "field": "at", "calendar_interval": "day" }, "aggs": { "mean": { "avg": { "field": "t" } } } },
  "all": { "global": {}, "aggs": { "names": { "terms": { "field": "who.name.keyword" } } } }
} }`;

  beforeAll(async () => {
    server = await startServer({ env: { ES_HOSTS: cluster.url } });
    const body = [
      '{"n":9007199254740993,"t":-4.0,"at":"2024-01-01","who":{"name":"=1+1"}}',
      '{"n":9007199254740992,"t":8.0,"at":"2024-01-02","who":{"name":"<b>é</b>, x"}}',
      '{"n":10,"t":2.0,"at":"2024-01-04","@more":[1,2]}',
    ].map((document, id) => `{"index":{"_id":"${id}"}}\n${document}\n`);
    const headers = { "content-type": "application/x-ndjson" };
    await fetch(`${cluster.url}/gridded/_bulk?refresh`, { method: "POST", headers, body: body.join("") });
    await fetch(`${cluster.url}/gridded-empty`, { method: "PUT" });
  });
  afterAll(() => server?.close());

  test("hits sort by keyboard to the last digit, and export safely in that order", async () => {
    const page = await open(server.url);
    await show(page, "GET gridded/_search?_source_excludes=at", "Table");
    const ids = async () =>
      (await rows(page))
        .slice(1)
        .map((row) => row[0])
        .join("");
    await expect.poll(ids).toBe("012");
    await sortBy(page, "n").press("Enter");
    await expect.poll(ids).toBe("210");
    expect(await grid(page).locator('[aria-sort="ascending"]').textContent()).toBe("n");

    await show(page, "GET gridded/_search", "Table");
    await expect
      .poll(() => rows(page))
      .toEqual([
        "_id|_index|_score|n|t|at|who.name|@more",
        "0|gridded|1.0|9007199254740993|-4.0|2024-01-01|=1+1|",
        "1|gridded|1.0|9007199254740992|8.0|2024-01-02|<b>é</b>, x|",
        "2|gridded|1.0|10|2.0|2024-01-04||[1,2]",
      ]);
    await sortBy(page, "t").dblclick();
    await expect.poll(ids).toBe("120");
    expect((await exported(page)).split("\r\n")).toEqual([
      "\uFEFF_id,_index,_score,n,t,at,who.name,'@more",
      '1,gridded,1.0,9007199254740992,8.0,2024-01-02,"<b>é</b>, x",',
      '2,gridded,1.0,10,2.0,2024-01-04,,"[1,2]"',
      "0,gridded,1.0,9007199254740993,-4.0,2024-01-01,'=1+1,",
      "",
    ]);
    await sortBy(page, "t").click();
    await expect.poll(ids).toBe("012");
  });

  test("the view, sort and chart choices last for the same request only", async () => {
    const page = await open(server.url);
    const resend = async (request) => {
      await setEditorText(page, request);
      await send(page);
    };
    await show(page, chartRequest, "Table");
    await sortBy(page, "t").dblclick();
    await resend(chartRequest.replace('{ "aggs"', '{ "size": 2, "aggs"'));
    await page.getByText("2 rows, 7 columns. Sorted by t, descending.").waitFor();
    expect((await rows(page)).map((row) => row[0])).toEqual(["_", "1", "0"]);

    await press(page, "Chart");
    await page.getByLabel("Metric").selectOption("mean");
    await page.getByLabel("Show as").selectOption("Line");
    await resend(chartRequest.replace('"day"', '"month"'));
    await page.getByRole("img", { name: "Line chart of mean by days, 1 bucket" }).waitFor();

    await show(page, "GET gridded/_search?size=3", "Table");
    await page.getByText("3 rows, 8 columns.", { exact: true }).waitFor();
  });

  test("_cat is a table with and without its header, and as JSON", async () => {
    const page = await open(server.url);
    for (const option of ["v", "v=false", "format=json"]) {
      await show(page, `GET _cat/indices/gridded*?h=index,docs.count&s=index&${option}`, "Table");
      await sortBy(page, "docs.count").click();
      await expect.poll(() => rows(page)).toEqual(["index|docs.count", "gridded-empty|0", "gridded|3"]);
    }
  });

  test("buckets are bars, a line or a table, and are read by keyboard and pointer", async () => {
    const page = await open(server.url);
    await show(page, chartRequest, "Chart");
    await page.getByLabel("Metric").selectOption("mean");
    const chart = page.getByRole("img", { name: "Bar chart of mean by days, 4 buckets" });
    await expect
      .poll(() => chart.locator(".plot-label").allTextContents())
      .toEqual([1, 2, 3, 4].map((day) => `2024-01-0${day}`));
    const bars = [...(await chart.locator(".plot-bars").getAttribute("d"))!.matchAll(/ ([\d.]+)V([\d.]+)/g)];
    const heights = bars.map(([, base, top]) => Number(base) - Number(top));
    expect(heights.map((height) => Math.round((height / heights[2]!) * 2))).toEqual([-4, 8, 2]);

    const reading = () => page.locator(".plot-reading").textContent();
    await page.getByLabel("Show as").press("Tab");
    await expect.poll(reading).toBe("2024-01-01T00:00:00.000Z: -4.0");
    for (const key of ["End", "ArrowLeft"]) await page.keyboard.press(key);
    await expect.poll(reading).toBe("2024-01-03T00:00:00.000Z: no value");
    await chart.hover({ position: { x: (await chart.boundingBox())!.width - 30, y: 50 } });
    await expect.poll(reading).toBe("2024-01-04T00:00:00.000Z: 2.0");

    await page.getByLabel("Show as").selectOption("Line");
    expect((await page.locator(".plot-line").getAttribute("d"))!.replace(/[^ML]/g, "")).toBe("MLM");
    await page.getByLabel("Aggregation").selectOption("all › names");
    await page.getByLabel("Show as").selectOption("Table");
    await expect.poll(() => rows(page)).toEqual(["names|doc_count", "<b>é</b>, x|1", "=1+1|1"]);
  });

  test("both fit 390 px and pass axe in both themes", async () => {
    const page = await open(server.url, { viewport: { width: 390, height: 800 } });
    for (const [view, role] of [
      ["Table", "table"],
      ["Chart", "slider"],
    ]) {
      await show(page, chartRequest, view);
      await responsePane(page).getByRole(role).waitFor();
      expect(await findViolationsInBothThemes(page)).toEqual([]);
      expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(390);
    }
  });
});

describe("formats that the sandbox lacks", () => {
  const columns = '[{"name":"a","type":"long"},{"name":"b","type":"long"}]';
  const names = Array.from({ length: 200 }, (_, index) => ({ name: `c${index}` }));
  const longText = `${"word ".repeat(1000)}\nend`;
  const bodies = {
    "/_sql?format=txt": () => " a | b \n---+---\n1  |2.0\n3  |4  \n",
    "/_query": () => `{"columns":${columns},"values":[[1,3],[2.0,4]]}`,
    "/logs/_search": () =>
      JSON.stringify({
        timed_out: true,
        hits: { hits: [{ _id: "-a", _source: { text: longText, "@timestamp": 1 } }] },
        aggregations: { tags: { sum_other_doc_count: 5, buckets: [{ key: "a", doc_count: 1 }] } },
      }),
    "/large": () =>
      JSON.stringify({
        columns: names,
        rows: Array.from({ length: 10_000 }, (_, row) => names.map(() => row)),
      }),
  };
  const server = useRecordedPage(({ url }, response) => {
    response.writeHead(200, { "content-type": url.endsWith("txt") ? "text/plain" : "application/json" });
    response.end(bodies[url]?.() ?? "{}");
  });

  test("SQL and ES|QL give a table in the format that the request asked for", async () => {
    const page = await open(server.url);
    for (const request of ["_sql?format=txt", '_query\n{"columnar":true}']) {
      await press(page, "New tab");
      await grid(page).waitFor({ state: "detached" });
      await show(page, `POST ${request}`, "Table");
      await expect.poll(() => rows(page), { message: request }).toEqual(["a|b", "1|2.0", "3|4"]);
    }
  });

  test("a long value leaves the other columns in sight, and opens whole by keyboard", async () => {
    const page = await open(server.url, { viewport: { width: 900, height: 800 } });
    await show(page, "GET logs/_search", "Table");
    await sortBy(page, "@timestamp").press("Tab");
    expect(await grid(page).evaluate((element) => element.scrollWidth - element.clientWidth)).toBe(0);
    await page.keyboard.press("Enter");
    expect(await page.getByRole("textbox", { name: "Whole value" }).inputValue()).toBe(longText);
    await page.keyboard.press("Escape");
    await expect
      .poll(() => page.locator(":focus").getAttribute("aria-label"))
      .toBe("Show the whole value of text");
  });

  test("a partial response says so above its table and chart and on export, as do changed cells", async () => {
    const page = await open(server.url);
    const warning = responsePane(page).locator(".callout").filter({ hasText: /time/i });
    await show(page, "GET logs/_search", "Table");
    await grid(page).waitFor();
    expect(await warning.isVisible()).toBe(true);
    expect(await exported(page)).toContain("'@timestamp\r\n'-a,");
    await page.getByText(/logs-search-partial\.csv\. Data may be missing.* 2 cells got a leading/).waitFor();
    expect(await exported(page, "Export exact CSV")).toBe(`_id,text,@timestamp\r\n-a,"${longText}",1\r\n`);

    await press(page, "Chart");
    for (const form of ["Bars", "Table"]) {
      await page.getByLabel("Show as").selectOption(form);
      await responsePane(page).getByText("5 documents are in other buckets").waitFor();
      expect(await warning.isVisible()).toBe(true);
    }
  });

  test("of 10,000 rows and 200 columns few are drawn, and all are reached, sorted and exported", async () => {
    const page = await open(server.url);
    await show(page, "POST large", "Table");
    await sortBy(page, "c0").focus();
    expect(await grid(page).locator("td").count()).toBeLessThan(3000);
    for (let column = 1; column <= 30; column++) {
      await sortBy(page, `c${column}`).waitFor();
      await page.keyboard.press("Tab");
    }
    expect(await page.locator(":focus").textContent()).toBe("c30");

    await grid(page).evaluate((element) => element.scrollTo(element.scrollWidth, element.scrollHeight));
    const corner = () => grid(page).locator('[aria-rowindex="10001"] [aria-colindex="200"]').textContent();
    expect(await corner()).toBe("9999");
    const [header, frame] = [await sortBy(page, "c199").boundingBox(), await grid(page).boundingBox()];
    expect(Math.abs(header!.y - frame!.y)).toBeLessThan(5);
    await sortBy(page, "c199").dblclick();
    await expect.poll(corner).toBe("0");
    const lines = (await exported(page)).split("\r\n");
    expect([lines.length, lines[1]]).toEqual([10_002, Array(200).fill(9999).join()]);
  });
});

test("at 390 px the sign-in form keeps its height between a list of results and a table", async () => {
  const { url } = await startRecordedPage(answerForStates);
  const page = await open(url, { viewport: { width: 390, height: 800 } });
  await setEditorText(page, "GET a\nGET locked\nGET lighthouses/_search");
  await sendAll(page);
  await press(page, "Table");
  await grid(page).waitFor();
  const form = page.getByRole("form", { name: "Sign in" });
  expect(await form.evaluate(({ scrollHeight, clientHeight }) => scrollHeight - clientHeight)).toBe(0);
});
