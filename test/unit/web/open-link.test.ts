import { afterAll, describe, expect, test, vi } from "vitest";
import { encodeLink } from "../../../core/sharing/link.ts";
import { SHARE_NOT_FOUND } from "../../../core/sharing/share.ts";
import { randomShareId } from "../../../core/sharing/share-id.ts";
import { watchLinks } from "../../../web/features/sharing/links.ts";
import { openLink } from "../../../web/features/sharing/open-link.ts";
import released from "../../fixtures/links.json" with { type: "json" };
import { linkOfRepeats } from "../../support/links.ts";
import { openWindow, TOUR, useProfile } from "../../support/profile.ts";
import { startRecorder } from "../../support/recorder.ts";

useProfile();

const { value, text } = released[0];
const accented = "GET café/_search # 5 €";
/** A number is a status with no body. */
const files = {
  "/utf-8.console": Buffer.from(`\ufeff${accented}`),
  "/utf-16.console": Buffer.from(`\ufeff${accented}`, "utf16le"),
  "/windows-1252.console": Buffer.from(accented.replace("€", "\x80"), "latin1"),
  "/binary.console": Buffer.from([0x89, 0x50, 0x4e, 0x47, 0, 0, 0, 0]),
  "/huge.console": Buffer.alloc(10 * 1024 * 1024 + 1, "a"),
  "/failing.console": 503,
};

/** The page's own origin. */
const site = await startRecorder(({ url }, response) => {
  // Node's `fetch` needs a timer to reuse a connection, and timers stand still here.
  response.setHeader("connection", "close");
  const file = files[url] ?? 404;
  if (typeof file === "number") response.writeHead(file).end();
  else response.end(file);
});
afterAll(site.close);

/** Goes to an address, and gives the address that is left once its links are dealt with. */
async function visit(page, path) {
  const location = new URL(site.url + path);
  const openings = [];
  vi.stubGlobal("location", location);
  vi.stubGlobal("history", { replaceState: (_state, _title, url) => (location.href = url) });
  vi.stubGlobal("addEventListener", () => {});
  page.hosts.config.value = { hosts: [], loadFromOrigins: [] };
  watchLinks((link) => {
    openings.push(openLink(page, link));
    return openings.at(-1);
  }, page.notify);
  await Promise.allSettled(openings);
  return location.href.slice(site.url.length);
}

const follow = (page, source) => visit(page, `/#/console?load_from=${source}`);
const refusal = (message) => [{ kind: "error", message: expect.stringMatching(message) }];

describe("a self-contained link", () => {
  test.each([
    `/?load_from=${value}`,
    `/?load_from=${encodeURIComponent(value)}`,
    `/dev_tools#/console?load_from=${value.replaceAll("+", "%2B")}`,
    `/app/dev_tools#/console/shell?load_from=${value.replaceAll("+", " ")}`,
    `/app/kibana#/dev_tools/console?load_from=${value}`,
    `/s/sales/app/dev_tools#/console?load_from=${value}`,
  ])("opens from %s", async (path) => {
    const page = await openWindow();
    expect(await visit(page, path)).not.toContain("load_from");
    expect(page.texts()).toEqual([TOUR, text]);
    expect(page.tabs.active.value.text).toBe(text);
  });

  test("is named after its first request, and goes to its tab until that is edited", async () => {
    const link = encodeLink("# Find it\r\nGET books/_search?q=a");
    const shown = expect.stringMatching(/^# Find it\r?\nGET books\/_search\?q=a$/);
    const first = await openWindow();
    await follow(first, link);
    expect(first.tabs.active.value.title).toBe("GET books/_search");
    first.tabs.activate(first.tabs.opened.value[0].id);
    await first.save();

    const page = await openWindow({ session: first.session });
    await follow(page, link);
    expect([page.texts(), page.tabs.active.value.text]).toEqual([[TOUR, shown], shown]);

    page.type("GET edited");
    await follow(page, link);
    expect([page.texts(), page.tabs.active.value.text]).toEqual([[TOUR, "GET edited", shown], shown]);
  });
});

test.each(["utf-8", "utf-16", "windows-1252"])("a file in %s opens under its name", async (encoding) => {
  const page = await openWindow();
  expect(await follow(page, `/${encoding}.console`)).toBe("/");
  expect(page.texts()).toEqual([TOUR, accented]);
  expect(page.tabs.active.value.title).toBe(`${encoding}.console`);
});

test.each([
  ["is cut short", value.slice(0, -9), /damaged: its end is missing/],
  ["is empty", "", /damaged/],
  ["is no link at all", "hello", /damaged/],
  ["holds 50 million characters", linkOfRepeats(10_000), /too large/],
  ["is a script", "javascript:alert(1)", /not an allowed source/],
  ["names a missing file", "/missing.console", /status 404/],
  ["names a binary file", "/binary.console", /not a text file/],
  ["names a huge file", "/huge.console", /too large.*10 MiB/],
  ["names the page's own API", "/api/console/es_config", /not an allowed source/],
])("a link that %s gets a message, and leaves the address", async (_, source, message) => {
  const page = await openWindow();
  expect(await follow(page, source)).toBe("/");
  expect(page.notices.list.value).toMatchObject(refusal(message));
  expect(page.texts()).toEqual([TOUR]);
});

test("a link stays in the address while its site fails, and opens later", async () => {
  const page = await openWindow();
  const address = await follow(page, "/failing.console");
  expect(page.notices.list.value).toMatchObject(refusal(/status 503/));
  expect(page.texts()).toEqual([TOUR]);

  files["/failing.console"] = "GET later";
  expect(await visit(page, address)).toBe("/");
  expect(page.texts()).toEqual([TOUR, "GET later"]);
});

test("a new share is still awaited after a minute, and then given up", async () => {
  const page = await openWindow();
  vi.useFakeTimers({ toFake: ["setTimeout", "clearTimeout", "Date"] });
  const error = { code: "share_not_found", message: SHARE_NOT_FOUND.old };
  const read = vi.fn(async () => Response.json({ error }, { status: 404 }));
  vi.stubGlobal("fetch", read);
  const path = `/s/${randomShareId()}`;
  const address = visit(page, path);
  await vi.advanceTimersByTimeAsync(61_000);
  expect(page.notices.list.value).toMatchObject(refusal(/keeps trying/));

  read.mockClear();
  await vi.advanceTimersByTimeAsync(20_000);
  expect(read).toHaveBeenCalled();
  expect(await address).toBe(path);
  expect(page.notices.list.value).toMatchObject(refusal(/not found.*Reload the page/));
});
