import { Hono } from "hono";
import { bodyLimit } from "hono/body-limit";
import * as v from "valibot";
import { refuseCrossSite } from "../cross-site.ts";
import { readAccessSettings, type WorkerEnv } from "../environment.ts";
import { Refusal } from "../refusal.ts";
import { requireAccess } from "./admission.ts";
import { endSession, startSession } from "./session.ts";
import { checkToken } from "./token.ts";

const signInSchema = v.object({ token: v.pipe(v.string(), v.trim(), v.nonEmpty()) });

const limitBody = bodyLimit({
  maxSize: 16_384,
  onError(): never {
    throw new Refusal(413, "bad_sign_in", "That is too long for an access token. The limit is 16 kB.");
  },
});

/** Mount these before the guard, since their callers are not signed in. */
export const sessionRoutes: Hono<WorkerEnv> = new Hono<WorkerEnv>()
  .get("/api/session", requireAccess, (context) =>
    context.text("You are signed in. Close this tab and go back to Searchpad.\n"),
  )
  .post("/api/session", refuseCrossSite, limitBody, async (context) => {
    const { token } = readAccessSettings(context.env);
    const body = v.safeParse(signInSchema, await context.req.json().catch(() => undefined));
    if (!body.success) throw new Refusal(400, "bad_sign_in", 'Give the access token, as {"token": "…"}.');
    if (!token) throw new Refusal(400, "bad_sign_in", "This Searchpad takes no token. Reload the page.");
    await checkToken(context, body.output.token, token);
    await startSession(context, token);
    return context.body(null, 204);
  })
  .delete("/api/session", refuseCrossSite, (context) => {
    endSession(context);
    return context.body(null, 204);
  });
