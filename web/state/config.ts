import { type Signal, signal } from "@preact/signals";
import type { EsConfig } from "../../core/deployment/config.ts";
import { messageOf } from "../../core/error-message.ts";
import { callWorker } from "../api/worker.ts";

const POLL_INTERVAL_MS = 700;

export const config: Signal<EsConfig | undefined> = signal(undefined);

/** Why the latest attempt to read the configuration failed. */
export const configProblem: Signal<string | undefined> = signal(undefined);

let nextPoll: ReturnType<typeof setTimeout> | undefined;

/** Reads the Worker's configuration, and keeps reading it while the sandbox starts. Never rejects. */
export async function loadConfig(): Promise<void> {
  try {
    const response = await callWorker("/api/console/es_config");
    config.value = await response.json();
    configProblem.value = undefined;
  } catch (error) {
    configProblem.value = messageOf(error);
  }
  clearTimeout(nextPoll);
  if (config.peek()?.sandbox?.state === "starting") nextPoll = setTimeout(loadConfig, POLL_INTERVAL_MS);
}
