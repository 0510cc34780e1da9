import { signal } from "@preact/signals";
import type { FunctionComponent } from "preact";
import { useContext, useLayoutEffect } from "preact/hooks";
import { NotifyContext, reportMissingCode } from "./notices.ts";

/** A component whose code is fetched when it is first rendered. Until then it renders nothing. */
export function onDemand<Props extends object>(
  load: () => Promise<FunctionComponent<Props>>,
): FunctionComponent<Props> {
  const loaded = signal<FunctionComponent<Props> | undefined>(undefined);

  async function fetchCode(): Promise<void> {
    loaded.value ??= await load();
  }

  return (props) => {
    const notify = useContext(NotifyContext);
    useLayoutEffect(() => void fetchCode().catch(() => reportMissingCode(notify)), []);
    const Loaded = loaded.value;
    return Loaded ? <Loaded {...props} /> : null;
  };
}
