import { readdirSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { ENGINES } from "../../cli/sandbox/engines.ts";
import { install } from "../../cli/sandbox/install.ts";
import { describeWithJava } from "../support/cluster.ts";
import { folderWith, recorderForTest, searchpad, startSearchpad } from "../support/command.ts";

function useEmptyCache() {
  const cache = folderWith();
  vi.stubEnv("XDG_CACHE_HOME", cache);
  onTestFinished(() => void vi.unstubAllEnvs());
  return () => readdirSync(join(cache, "searchpad/engines"));
}

/** Points Maven, with an empty local repository, at a mirror on loopback. */
function mavenOptionsFor(url) {
  const mirror = `<mirror><id>test</id><mirrorOf>*</mirrorOf><url>${url}</url></mirror>`;
  const home = folderWith({ ".m2/settings.xml": `<settings><mirrors>${mirror}</mirrors></settings>` });
  // Maven stops at its first request here, so the optimising compiler would only cost time.
  return `-Duser.home=${home} -XX:TieredStopAtLevel=1`;
}

describe.skipIf(process.platform === "win32")("missing tools", () => {
  const java = (modules) => `#!/bin/sh\necho "${modules}"`;
  const java8 = `#!/bin/sh\n[ "$1" = -version ] && echo 'openjdk version "1.8.0_402"' >&2`;

  test.each([
    ["neither", {}, /needs Java.*macOS.*Linux.*Windows.*needs Maven.*macOS.*Linux.*Windows/s],
    ["no Maven", { java: java("java.base@21 jdk.compiler@21") }, /^searchpad: The sandbox needs Maven/],
    ["Java 11", { java: java("java.base@11.0.2 jdk.compiler@11"), mvn: "" }, /Java 11, which is too old/],
    ["Java 8", { java: java8, mvn: "" }, /Java 8, which is too old/],
    ["a JRE", { java: java("java.base@21"), mvn: "" }, /not a JDK/],
    ["a placeholder for Java", { java: "#!/bin/sh\nexit 1", mvn: "" }, /does not run/],
  ])("%s", async (_, programs, message) => {
    const env = {
      PATH: folderWith(programs),
      JAVA_HOME: "",
      XDG_CACHE_HOME: folderWith(),
      XDG_DATA_HOME: folderWith(),
    };
    const { code, stderr } = await searchpad(["run", "-"], { input: "GET /", env });
    expect(stderr).toMatch(message);
    expect(stderr).toContain("--es URL");
    expect(code).toBe(3);
  });
});

describeWithJava("installing", () => {
  test("two at once download once, and afterwards Maven is not needed", { timeout: 300_000 }, async () => {
    const cached = useEmptyCache();
    const messages: string[] = [];
    const start = () => install(ENGINES.elasticsearch, { onProgress: (message) => messages.push(message) });
    const [first, second] = await Promise.all([start(), start()]);
    expect(second).toEqual(first);
    expect(messages.filter((message) => message.includes("first use"))).toHaveLength(1);
    expect(cached()).toEqual([expect.stringMatching(/^elasticsearch-7\.10\.2-/)]);
    expect(readdirSync(join(first.home, "lib")).filter((jar) => jar.startsWith("log4j-core"))).toEqual([
      "log4j-core-2.25.4.jar",
    ]);

    vi.stubEnv("JAVA_HOME", join(first.java, "../.."));
    vi.stubEnv("PATH", "");
    expect(await start()).toEqual(first);
  });

  test("a killed download leaves no Maven and no files, and the next one is not held up", async () => {
    const cached = useEmptyCache();
    let waiting = 0;
    const stalled = await recorderForTest((_, response) => {
      waiting += 1;
      response.on("close", () => waiting--);
    });
    const { child } = startSearchpad(["run", "-"], {
      input: "GET /",
      env: { MAVEN_OPTS: mavenOptionsFor(stalled.url) },
    });
    await expect.poll(() => waiting, { timeout: 90_000 }).toBeGreaterThan(0);
    child.kill("SIGKILL");
    await expect.poll(() => waiting).toBe(0);
    await expect.poll(cached).toEqual(["install.lock"]);

    const empty = await recorderForTest((_, response) => response.writeHead(404).end());
    const next = await searchpad(["run", "-"], {
      input: "GET /",
      env: { MAVEN_OPTS: mavenOptionsFor(empty.url) },
    });
    expect(next).toMatchObject({ code: 3, stderr: expect.stringContaining("Maven could not download") });
    expect(next.stderr).not.toContain("Waiting");
    expect(cached()).toEqual([]);
  }, 180_000);

  test.each([
    ["SIGINT", ["run", "-"]],
    ["SIGHUP", ["serve", "--no-open", "--port", "0"]],
  ])(
    "%s during the download of %j leaves no draft and no lock",
    { timeout: 120_000 },
    async (signal, words) => {
      const cached = useEmptyCache();
      const stalled = await recorderForTest(() => command.child.kill(signal));
      const env = { MAVEN_OPTS: mavenOptionsFor(stalled.url), TMPDIR: folderWith(), ES_HOSTS: "" };
      const command = startSearchpad([...words, "--data", folderWith()], { input: "GET /", env });
      await command.finished;
      expect(stalled.requests).not.toEqual([]);
      expect([cached(), readdirSync(env.TMPDIR)]).toEqual([[], []]);
    },
  );

  test("a download can be called off", { timeout: 120_000 }, async () => {
    const cached = useEmptyCache();
    const controller = new AbortController();
    const { url } = await recorderForTest(() => controller.abort(new Error("called off")));
    vi.stubEnv("MAVEN_OPTS", mavenOptionsFor(url));
    await expect(install(ENGINES.opensearch, { signal: controller.signal })).rejects.toThrow("called off");
    expect(cached()).toEqual([]);
  });
});
