import { page } from "./page.ts";

export type { HostSummary as Host } from "../../core/deployment/config.ts";
export const {
  list: hosts,
  current: currentHost,
  currentId: currentHostId,
  find: findHost,
  findLabel: findHostLabel,
  choose: chooseHost,
  resolveId: hostToUse,
  watchChoice: forgetStaleHost,
} = page.hosts;
export const hostLabel = (host: { id: string }): string => findHostLabel(host.id);
