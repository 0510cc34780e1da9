import { expect, test, vi } from "vitest";
import { complete } from "../../../core/assist/completion/complete.ts";
import { GAPS_HEADER } from "../../../core/assist/entities.ts";
import { parse } from "../../../core/language/parser.ts";
import { createClusterNames } from "../../../web/features/names/cluster-names.ts";
import { api } from "../../support/completion.ts";
import { openWindow, useProfile } from "../../support/profile.ts";

useProfile();

const mappingOf = (field) => ({
  mappings: { properties: { [field]: { type: "text", fields: { raw: { type: "keyword" } } } } },
});

/** A page whose Worker knows these mappings. `asked` lists the indices of each call for names. */
async function openOnCluster(mappings) {
  const page = await openWindow();
  page.hosts.config.value = { host: "one", hosts: [{ id: "one", url: "http://localhost:9200" }] };
  const asked = [];
  vi.stubGlobal("fetch", async (path) => {
    const indices = new URLSearchParams(path.split("?")[1]).get("fieldsIndices");
    asked.push(indices);
    if (indices in mappings) return Response.json({ mappings: { [indices]: mappings[indices] } });
    return Response.json({ mappings: {} }, { headers: { [GAPS_HEADER]: "mappings=not_found" } });
  });
  const onWrite = vi.fn();
  const names = createClusterNames({ ...page, sending: { onWrite } });
  return {
    asked,
    reportWrite: () => onWrite.mock.calls[0][0]("one"),
    suggestFields(indices) {
      const text = `GET ${indices}/_search\n{ "collapse": { "field": "`;
      return complete(text, parse(text), text.length, api, names)?.options.map(({ label }) => label) ?? [];
    },
  };
}

test("fields are fetched once, for the request's own indices and never for all", async () => {
  const { asked, suggestFields } = await openOnCluster({
    books: mappingOf("title"),
    films: mappingOf("director"),
  });
  for (const [indices, field] of [
    ["books", "title"],
    ["films", "director"],
    ["books", "title"],
  ]) {
    await vi.waitFor(() => expect(suggestFields(indices)).toEqual([field, `${field}.raw`]));
  }
  expect(asked).toEqual(["books", "films"]);

  for (const indices of ["", "*", "_all", "books,*", "remote:books", "-books", "remote:books,b*,-books"]) {
    suggestFields(indices);
    await vi.advanceTimersByTimeAsync(500);
  }
  expect(asked).toEqual(["books", "films", "b*,-books"]);
});

test("the fields of an index that was missing come once it is created", async () => {
  const mappings = {};
  const { asked, reportWrite, suggestFields } = await openOnCluster(mappings);
  expect(suggestFields("books")).toEqual([]);
  await vi.advanceTimersByTimeAsync(500);
  expect(asked).toEqual(["books"]);
  mappings.books = mappingOf("isbn");
  reportWrite();
  await vi.waitFor(() => expect(suggestFields("books")).toEqual(["isbn", "isbn.raw"]));
});
