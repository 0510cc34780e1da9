import type { Context } from "hono";
import { getCookie } from "hono/cookie";
import { createRemoteJWKSet, customFetch, errors, type JWTVerifyGetKey, jwtVerify } from "jose";
import { Refusal } from "../../core/cluster/errors.ts";
import type { AccessApplication } from "../../core/deployment/settings.ts";

/** The key set of each issuer. It keeps its keys for ten minutes, and looks for an unknown one at most every 30 seconds. */
const keySets = new Map<string, JWTVerifyGetKey>();

const CLAIM_SETTINGS: Record<string, string> = { iss: "ACCESS_TEAM_DOMAIN", aud: "ACCESS_AUD" };

/** Resolves to undefined if the caller has a valid Cloudflare Access session. */
export async function findAccessRefusal(
  context: Context,
  { issuer, audiences }: AccessApplication,
): Promise<Refusal | undefined> {
  const assertion = context.req.header("cf-access-jwt-assertion") || getCookie(context, "CF_Authorization");
  if (!assertion)
    return askToSignIn("This Searchpad needs a Cloudflare Access session, and the request has none.");
  try {
    const checks = { algorithms: ["RS256"], issuer, audience: audiences, requiredClaims: ["exp"] };
    await jwtVerify(assertion, loadKeys(issuer), checks);
    return undefined;
  } catch (error) {
    return error instanceof Refusal ? error : askToSignIn(describe(error));
  }
}

function loadKeys(issuer: string): JWTVerifyGetKey {
  const keys =
    keySets.get(issuer) ??
    createRemoteJWKSet(new URL("/cdn-cgi/access/certs", issuer), {
      [customFetch]: (url, init) => fetch(url, { ...init, cache: "no-store" }),
    });
  keySets.set(issuer, keys);
  return async (header, token) => {
    try {
      return await keys(header, token);
    } catch (error) {
      if (error instanceof errors.JWKSNoMatchingKey || error instanceof errors.JWKSMultipleMatchingKeys) {
        throw error;
      }
      throw new Refusal(
        502,
        "access_keys_unavailable",
        "The keys of Cloudflare Access could not be fetched. Try again; if it lasts, whoever hosts this Searchpad should check ACCESS_TEAM_DOMAIN.",
      );
    }
  };
}

function describe(error: unknown): string {
  if (error instanceof errors.JWTExpired) return "Your Cloudflare Access session has expired.";
  const setting = error instanceof errors.JWTClaimValidationFailed && CLAIM_SETTINGS[error.claim];
  if (setting) return `Your Cloudflare Access session does not match this Searchpad's ${setting}.`;
  return "Your Cloudflare Access session could not be verified.";
}

function askToSignIn(reason: string): Refusal {
  return new Refusal(401, "access_required", `${reason} Sign in through Cloudflare Access.`);
}
