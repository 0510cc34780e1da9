import { type Signal, signal } from "@preact/signals";
import type { FunctionComponent } from "preact";
import { reportMissingCode } from "../ui/on-demand.tsx";

/** Set once loaded. It comes together with the code that sends, so a result can be shown as soon as it exists. */
export const resultsView: Signal<FunctionComponent | undefined> = signal(undefined);

async function fetchCode(): Promise<typeof import("./job.ts")> {
  const [job, view] = await Promise.all([import("./job.ts"), import("./results-view.tsx")]);
  resultsView.value = view.ResultsView;
  return job;
}

/** Fetches the code that sends and shows results. If that fails, it tells the user and gives undefined. */
export async function loadSending(): Promise<typeof import("./job.ts") | undefined> {
  try {
    return await fetchCode();
  } catch {
    reportMissingCode();
    return undefined;
  }
}
