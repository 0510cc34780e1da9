import type { Page } from "playwright-core";
import { expect, test } from "vitest";
import { editor, editorText, open, responseText, sendAll, setEditorText } from "../support/browser.ts";
import { describeEngines } from "../support/cluster.ts";
import { serverForTest } from "../support/proxy.ts";

async function expectHits(page: Page, names: string[]) {
  const found = async () =>
    [...(await responseText(page)).matchAll(/"name": "(.*)"/g)].map(([, name]) => name).sort();
  await expect.poll(found).toEqual(names);
}

describeEngines("the main job", (cluster) => {
  test("run the tour, reload, share a short link and run it in a fresh profile", async () => {
    const server = await serverForTest({ env: { ES_HOSTS: cluster.url } });

    const author = await open(server.url);
    const tour = await editorText(author);
    // The shared text gets an index of its own, whose absence shows that opening a link runs nothing.
    const ownTour = tour.replaceAll("searchpad-lighthouses", "main-job");
    await sendAll(author);
    await expectHits(author, ["Gannet Rock", "Widow's Tooth"]);

    const edited = ownTour.replace('"log": "fog"', '"log": "storm"');
    await setEditorText(author, edited);
    await author.reload();
    await editor(author).waitFor();
    expect(await editorText(author)).toBe(edited);

    await author.getByRole("button", { name: "Share" }).click();
    await author.getByRole("button", { name: "Create short link" }).click();
    const link = await author.getByRole("textbox", { name: "Link" }).inputValue();
    expect(link.startsWith(`${server.url}/s/`)).toBe(true);

    const reader = await open(link);
    await expect.poll(() => editorText(reader)).toBe(edited);
    expect(reader.url()).toBe(`${server.url}/`);
    expect((await fetch(`${cluster.url}/main-job`)).status).toBe(404);
    await sendAll(reader);
    await expectHits(reader, ["Cape Patience", "Widow's Tooth"]);
  });
});
