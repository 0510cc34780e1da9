import { type RuntimeOptions, startRuntime } from "../../../cli/serve/runtime.ts";
import { BARE_WORKER, SEARCH_PATH, searcher, startSearchCluster } from "../pass-through.ts";
import { figure, median, type Result, type Row } from "../row.ts";

// The built Worker and a bare pass-through Worker each get a workerd of their own, with the same Miniflare set-up,
// V8 flags and asset routing. Both carry a 45-byte search to a loopback cluster that answers at once, and every
// reply is compared. After a warm-up they take turns for nine rounds: 400 searches, 16 at a time, give the rate,
// and 100 in a row give the median latency, less that of the same search sent straight to the cluster. A ratio is
// the median of the rounds' ratios. The caller asks for no compression, and shares a process with the cluster.
// As deployed, the caller has a session from ACCESS_TOKEN, and each call is logged. Under `serve`, the cluster
// stands where the sandbox does.

const ROUNDS = 9;
const WARM_UP = 2000;
const BURST = 400;
const AT_ONCE = 16;
const IN_A_ROW = 100;
const TARGET = 0.85;
const TOKEN = "a-long-shared-secret-for-the-benchmark";

type Search = () => Promise<void>;
type Setup = Omit<RuntimeOptions, "port">;

interface Sample {
  rate: number;
  added: number;
}

async function rateOf(search: Search, count: number): Promise<number> {
  let left = count;
  async function work(): Promise<void> {
    while (left-- > 0) await search();
  }
  const started = performance.now();
  await Promise.all(Array.from({ length: AT_ONCE }, work));
  return (count * 1000) / (performance.now() - started);
}

async function latencyOf(search: Search): Promise<number> {
  const times: number[] = [];
  while (times.length < IN_A_ROW) {
    const started = performance.now();
    await search();
    times.push(performance.now() - started);
  }
  return median(times);
}

async function signIn(url: string): Promise<Record<string, string>> {
  const body = JSON.stringify({ token: TOKEN });
  const reply = await fetch(`${url}api/session`, { method: "POST", headers: { "kbn-xsrf": "true" }, body });
  return { cookie: reply.headers.get("set-cookie")?.split(";")[0] ?? "" };
}

async function compare(label: string, setup: Setup, cluster: string): Promise<Result[]> {
  await using stack = new AsyncDisposableStack();
  const common = { ...setup, port: 0, onLog: () => undefined };
  const product = await startRuntime(common);
  stack.defer(product.close);
  const peer = await startRuntime({ ...common, variables: { ES_HOSTS: cluster }, script: BARE_WORKER });
  stack.defer(peer.close);

  const headers = setup.loopback ? {} : await signIn(product.url);
  const route = `api/console/proxy?method=GET&path=${SEARCH_PATH}`;
  const direct = searcher(cluster + SEARCH_PATH);
  const ours = { search: searcher(product.url + route, headers), samples: [] as Sample[] };
  const bare = { search: searcher(peer.url + route, headers), samples: [] as Sample[] };
  for (const search of [direct, ours.search, bare.search]) await rateOf(search, WARM_UP);
  for (let round = 0; round < ROUNDS; round++) {
    const floor = await latencyOf(direct);
    for (const { search, samples } of round % 2 === 0 ? [ours, bare] : [bare, ours]) {
      samples.push({ rate: await rateOf(search, BURST), added: (await latencyOf(search)) - floor });
    }
  }

  function resultOf(work: string, key: keyof Sample, unit: string): Result {
    const [own = [], other = []] = [ours, bare].map(({ samples }) => samples.map((sample) => sample[key]));
    const quotient = median(own.map((value, round) => value / (other[round] ?? Number.NaN)));
    const speed = key === "rate" ? quotient : 1 / quotient;
    return {
      work: `${work}, ${label}`,
      ours: figure(median(own), unit),
      beside: `${figure(median(other), unit)}, a bare Worker`,
      ratio: `${speed.toFixed(2)} of its speed`,
      target: `at least ${TARGET}`,
      isMet: speed >= TARGET,
    };
  }
  return [resultOf("Proxy requests a second", "rate", ""), resultOf("Latency added", "added", "ms")];
}

export const measure: Row = async () => {
  const { url, close } = await startSearchCluster();
  const ready = { state: "ready", message: "Ready", url } as const;
  const sandbox = { now: () => ready, settled: async () => ready };
  const deployed = { loopback: false, variables: { ES_HOSTS: url, ACCESS_TOKEN: TOKEN } };
  try {
    return [
      ...(await compare("as deployed", deployed, url)),
      ...(await compare("under `serve`", { loopback: true, variables: {}, sandbox }, url)),
    ];
  } finally {
    close();
  }
};
