import type { Context } from "hono";
import { bodyLimit } from "hono/body-limit";
import { deleteCookie, getCookie, setCookie } from "hono/cookie";
import type { CookieOptions } from "hono/utils/cookie";
import { jwtVerify, SignJWT } from "jose";
import * as v from "valibot";
import { Refusal } from "../../core/cluster/errors.ts";
import { readAccessSettings, type WorkerEnv } from "../environment.ts";
import { countCall, refuseWhileWaiting } from "./rate-limits.ts";

const COOKIE_NAME = "searchpad-session";
const LIFETIME_SECONDS = 7 * 24 * 60 * 60;
const MAX_VERIFIED = 1000;

/** Cookies that have been verified, each with the token that signed it and its expiry. */
const verified = new Map<string, { token: string; expires: number }>();

const signInSchema = v.object({ token: v.pipe(v.string(), v.trim(), v.nonEmpty()) });

export const limitSignInSize = bodyLimit({
  maxSize: 16_384,
  onError(): never {
    throw new Refusal(413, "bad_sign_in", "That is too long for an access token. The limit is 16 kB.");
  },
});

/** Exchanges the access token for a session cookie. */
export async function signIn(context: Context<WorkerEnv>): Promise<Response> {
  const { token } = readAccessSettings(context.env);
  const body = v.safeParse(signInSchema, await context.req.json().catch(() => undefined));
  if (!body.success) throw new Refusal(400, "bad_sign_in", 'Give the access token, as {"token": "…"}.');
  if (!token) throw new Refusal(400, "bad_sign_in", "This Searchpad takes no token. Reload the page.");
  await checkToken(context, body.output.token, token);
  const value = await new SignJWT()
    .setProtectedHeader({ alg: "HS256" })
    .setExpirationTime(`${LIFETIME_SECONDS} seconds`)
    .sign(await deriveKey(token));
  setCookie(context, COOKIE_NAME, value, { ...cookieOptions(context), maxAge: LIFETIME_SECONDS });
  return context.body(null, 204);
}

export function signOut(context: Context): Response {
  deleteCookie(context, COOKIE_NAME, cookieOptions(context));
  return context.body(null, 204);
}

/** A cookie with a wrong signature may be a guess at the token, so such cookies have a rate limit of their own. */
export async function hasSession(context: Context<WorkerEnv>, token: string): Promise<boolean> {
  const value = getCookie(context, COOKIE_NAME, "host") ?? getCookie(context, COOKIE_NAME);
  if (!value) return false;
  const isValid = await isValidCookie(value, token);
  refuseWhileWaiting("cookie", context.req.raw);
  if (isValid) return true;
  deleteCookie(context, COOKIE_NAME, cookieOptions(context));
  await countCall("cookie", context.req.raw, context.env);
  return false;
}

async function isValidCookie(value: string, token: string): Promise<boolean> {
  const known = verified.get(value);
  if (known?.token === token && Date.now() < known.expires) return true;
  const checks = { algorithms: ["HS256"], requiredClaims: ["exp"] };
  const result = await jwtVerify(value, await deriveKey(token), checks).catch(() => undefined);
  if (!result) return false;
  if (verified.size >= MAX_VERIFIED) verified.clear();
  verified.set(value, { token, expires: (result.payload.exp ?? 0) * 1000 });
  return true;
}

/** Made from the token, so that changing the token ends every session. */
async function deriveKey(token: string): Promise<Uint8Array> {
  return new Uint8Array(await digest(`searchpad session ${token}`));
}

/** Behind a proxy that ends TLS, only the page's origin tells that the browser uses https. */
function cookieOptions({ req }: Context): CookieOptions {
  const isSecure = [req.url, req.header("origin")].some((url) => url?.startsWith("https:"));
  return { httpOnly: true, sameSite: "Lax", path: "/", ...(isSecure && { secure: true, prefix: "host" }) };
}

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

function digest(text: string): Promise<ArrayBuffer> {
  return crypto.subtle.digest("SHA-256", new TextEncoder().encode(text));
}
