import { signal } from "@preact/signals";
import type { FunctionComponent } from "preact";
import { useLayoutEffect } from "preact/hooks";
import { notify } from "../state/notices.ts";

export function reportMissingCode(): void {
  notify({
    kind: "error",
    message: "A part of the page could not be loaded. Check your connection and reload.",
    action: { label: "Reload", run: () => location.reload() },
  });
}

/** A component whose code is fetched when it is first rendered. Until then it renders nothing. */
export function onDemand<Props extends object>(
  load: () => Promise<FunctionComponent<Props>>,
): FunctionComponent<Props> {
  const loaded = signal<FunctionComponent<Props> | undefined>(undefined);

  async function fetchCode(): Promise<void> {
    try {
      loaded.value ??= await load();
    } catch {
      reportMissingCode();
    }
  }

  return (props) => {
    useLayoutEffect(() => void fetchCode(), []);
    const Loaded = loaded.value;
    return Loaded ? <Loaded {...props} /> : null;
  };
}
