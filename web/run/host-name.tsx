import type { VNode } from "preact";
import { findHost, findHostLabel } from "../state/hosts.ts";

/** A host by its name and address. Without an id, requests go to the Worker's default. */
export function HostName({ id }: { id: string | undefined }): VNode {
  const host = findHost(id);
  return (
    <>
      <b>{id ? findHostLabel(id) : "the default host"}</b>
      {host?.name && ` (${host.url})`}
    </>
  );
}
