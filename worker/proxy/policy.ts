import { policyBreach } from "../../core/api/policy.ts";
import type { Host } from "../../core/hosts.ts";
import { findEndpoint } from "../../definitions/endpoints.ts";
import { Refusal } from "../refusal.ts";
import type { Target } from "./target.ts";

/** Refuses what the host's `proxyFilter` or `readOnly` rules out. */
export function enforcePolicy(host: Host, method: string, target: Target): void {
  const breach = policyBreach(host, method, target, findEndpoint);
  if (breach) throw new Refusal(403, breach.code, breach.message);
}
