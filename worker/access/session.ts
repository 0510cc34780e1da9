import type { Context } from "hono";
import { deleteCookie, getCookie, setCookie } from "hono/cookie";
import type { CookieOptions } from "hono/utils/cookie";
import { jwtVerify, SignJWT } from "jose";
import type { WorkerEnv } from "../environment.ts";
import { countCall, refuseWhileWaiting } from "../rate-limits.ts";
import { digest } from "./token.ts";

const cookieName = "searchpad-session";
const lifeSeconds = 7 * 24 * 60 * 60;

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
  const checks = { algorithms: ["HS256"], requiredClaims: ["exp"] };
  const isValid = await jwtVerify(value, await keyOf(token), checks).then(
    () => true,
    () => false,
  );
  refuseWhileWaiting("cookie", context.req.raw);
  if (isValid) return true;
  endSession(context);
  await countCall("cookie", context.req.raw, context.env);
  return false;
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
