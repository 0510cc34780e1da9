import type { Deployment } from "./definitions.ts";

export const DEPLOYMENTS: readonly Deployment[] = ["stack", "serverless"];

/** The value of `DEPLOYMENT`. Throws an Error that says what it may be. */
export function parseDeployment(value: unknown): Deployment {
  const name = `${value ?? ""}`.trim().toLowerCase() || "stack";
  const deployment = DEPLOYMENTS.find((known) => known === name);
  if (!deployment) throw new Error("DEPLOYMENT must be stack or serverless.");
  return deployment;
}
