import type { VNode } from "preact";
import { config } from "../state/config.ts";
import { hostLabel, hosts } from "../state/hosts.ts";

/** A host by its name and address. Without a URL, requests go to the Worker's default. */
export function HostName({ url }: { url: string | undefined }): VNode {
  const host = hosts.value.find((candidate) => candidate.url === url);
  if (!host) return <b>{url || (config.value?.sandbox ? "the sandbox" : "the default host")}</b>;
  return (
    <>
      <b>{hostLabel(host)}</b>
      {host.name && ` (${host.url})`}
    </>
  );
}
