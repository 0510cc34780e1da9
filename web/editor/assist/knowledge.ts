import { computed, type ReadonlySignal, type Signal, signal } from "@preact/signals";
import type { Definitions } from "../../../core/api/definitions.ts";
import { describeError } from "../../../core/text/wording.ts";
import { loadDefinitions } from "../../api/definitions.ts";
import { clusterStatus } from "../../state/cluster.ts";
import { notify } from "../../state/notices.ts";

const RETRY_MS = 10_000;

export const definitions: Signal<Definitions | undefined> = signal(undefined);

export const isOpenSearch: ReadonlySignal<boolean> = computed(() =>
  clusterStatus.value.label.startsWith("OpenSearch"),
);

let askedAt = Number.NEGATIVE_INFINITY;

/** Never waits. While they are missing it asks for them, quietly and not at every keystroke. */
export function definitionsAtHand(): Definitions | undefined {
  if (!definitions.peek() && performance.now() - askedAt > RETRY_MS) {
    askedAt = performance.now();
    fetchDefinitions().catch(() => undefined);
  }
  return definitions.peek();
}

/** For what the user asked for by name, which deserves a reason when it fails. */
export function demandDefinitions(): Promise<Definitions | undefined> {
  return fetchDefinitions().catch((error: unknown) => {
    notify({ kind: "info", message: `The API definitions could not be loaded. ${describeError(error)}` });
    return undefined;
  });
}

async function fetchDefinitions(): Promise<Definitions> {
  definitions.value = await loadDefinitions();
  return definitions.value;
}
