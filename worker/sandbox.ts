import type { SandboxReport } from "../core/deployment/config.ts";

/** "settled" waits for a sandbox that is still starting. */
export type Moment = "now" | "settled";

/** Asking costs as much as proxying a request, so a run of requests shares one answer for this many milliseconds. */
const answerLife = 250;

let latest: { report: SandboxReport; expires: number } | undefined;

/** What `searchpad serve` says about its sandbox. */
export async function readSandbox(service: Fetcher, moment: Moment): Promise<SandboxReport> {
  if (moment === "settled" && latest?.report.state === "ready" && Date.now() < latest.expires)
    return latest.report;
  const reply = await service.fetch(`http://sandbox/${moment}`);
  const report = await reply.json<SandboxReport>();
  latest = { report, expires: Date.now() + answerLife };
  return report;
}
