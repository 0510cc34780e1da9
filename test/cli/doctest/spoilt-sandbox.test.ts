import { expect, onTestFinished, test, vi } from "vitest";
import { TestCluster } from "../../../cli/doctest/cluster.ts";
import { readPage } from "../../../cli/doctest/pages/read-page.ts";
import { claimCluster } from "../../../cli/doctest/wipe/wipe.ts";
import { EXIT, Failure } from "../../../cli/failure.ts";
import { selectApi } from "../../../definitions/api.ts";
import { describeWithJava } from "../../support/cluster.ts";
import { requestFence } from "../../support/snippet-pages.ts";

vi.mock("../../../cli/doctest/wipe/wipe.ts", { spy: true });

describeWithJava("a sandbox that cannot be wiped", () => {
  test("fails the test that spoilt it, and is replaced for the next", { timeout: 300_000 }, async () => {
    const failingWipe = () => Promise.reject(new Failure(EXIT.failed, "Cannot wipe the cluster."));
    vi.mocked(claimCluster).mockResolvedValueOnce(failingWipe);
    const { signal } = new AbortController();
    const cluster = new TestCluster({
      host: undefined,
      api: selectApi(),
      isExpendable: false,
      sandbox: { engine: "opensearch" },
      signal,
    });
    onTestFinished(() => cluster.close(), 60_000);

    const page = readPage("a.md", requestFence("PUT boats").repeat(2));
    const verdicts = [];
    for (const snippetTest of page.tests) verdicts.push(await cluster.run(page, snippetTest));
    expect(verdicts).toMatchObject([
      { status: "failed", message: "Cannot wipe the cluster." },
      { status: "passed" },
    ]);
  });
});
