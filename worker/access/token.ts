import type { Context } from "hono";
import type { WorkerEnv } from "../environment.ts";
import { countCall, refuseWhileWaiting } from "../rate-limits.ts";
import { Refusal } from "../refusal.ts";

/** Throws unless `given` is the token. Only wrong guesses count towards the limit. */
export async function checkToken(
  { req, env }: Context<WorkerEnv>,
  given: string,
  token: string,
): Promise<void> {
  // Digests are compared, so that the time taken tells neither the token's length nor its content.
  const isRight = crypto.subtle.timingSafeEqual(await digest(given), await digest(token));
  refuseWhileWaiting("sign-in", req.raw);
  if (isRight) return;
  await countCall("sign-in", req.raw, env);
  throw new Refusal(401, "token_required", "The access token is wrong. Ask whoever hosts this Searchpad.");
}

export function digest(text: string): Promise<ArrayBuffer> {
  return crypto.subtle.digest("SHA-256", new TextEncoder().encode(text));
}
