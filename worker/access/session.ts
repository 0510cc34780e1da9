import type { Context } from "hono";
import { deleteCookie, getCookie, setCookie } from "hono/cookie";
import type { CookieOptions } from "hono/utils/cookie";
import { jwtVerify, SignJWT } from "jose";
import type { WorkerEnv } from "../environment.ts";
import { countCall, refuseWhileWaiting } from "../rate-limits.ts";
import { digest } from "./token.ts";

const cookieName = "searchpad-session";
const lifeSeconds = 7 * 24 * 60 * 60;
const mostRemembered = 1000;

/** Cookies whose signature was right, with the token that it was right for and the end of their life. */
const verified = new Map<string, { token: string; expires: number }>();

export async function startSession(context: Context, token: string): Promise<void> {
  const value = await new SignJWT()
    .setProtectedHeader({ alg: "HS256" })
    .setExpirationTime(`${lifeSeconds} seconds`)
    .sign(await keyOf(token));
  setCookie(context, cookieName, value, { ...cookieOptions(context), maxAge: lifeSeconds });
}

export function endSession(context: Context): void {
  deleteCookie(context, cookieName, cookieOptions(context));
}

/** A cookie with a wrong signature may be a guess at the token, so these have a limit of their own. */
export async function hasSession(context: Context<WorkerEnv>, token: string): Promise<boolean> {
  const value = getCookie(context, cookieName, "host") ?? getCookie(context, cookieName);
  if (!value) return false;
  const isValid = await isValidCookie(value, token);
  refuseWhileWaiting("cookie", context.req.raw);
  if (isValid) return true;
  endSession(context);
  await countCall("cookie", context.req.raw, context.env);
  return false;
}

async function isValidCookie(value: string, token: string): Promise<boolean> {
  const known = verified.get(value);
  if (known?.token === token && Date.now() < known.expires) return true;
  const checks = { algorithms: ["HS256"], requiredClaims: ["exp"] };
  const result = await jwtVerify(value, await keyOf(token), checks).catch(() => undefined);
  if (!result) return false;
  if (verified.size >= mostRemembered) verified.clear();
  verified.set(value, { token, expires: (result.payload.exp ?? 0) * 1000 });
  return true;
}

/** Made from the token, so that changing the token ends every session. */
async function keyOf(token: string): Promise<Uint8Array> {
  return new Uint8Array(await digest(`searchpad session ${token}`));
}

/** Behind a proxy that ends TLS, only the page's origin tells that the browser uses https. */
function cookieOptions({ req }: Context): CookieOptions {
  const isSecure = [req.url, req.header("origin")].some((url) => url?.startsWith("https:"));
  return { httpOnly: true, sameSite: "Lax", path: "/", ...(isSecure && { secure: true, prefix: "host" }) };
}
