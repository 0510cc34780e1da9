import { Hono } from "hono";
import { etag } from "hono/etag";
import { Refusal } from "../core/cluster/errors.ts";
import { refuseCrossSite, refuseOtherOrigin, requireAuthentication } from "./access/guards.ts";
import { limitRate } from "./access/rate-limits.ts";
import { limitSignInSize, signIn, signOut } from "./access/session.ts";
import { addSecurityHeaders, serveDefinitions, servePage } from "./assets.ts";
import type { WorkerEnv } from "./environment.ts";
import { serveConfig } from "./hosts.ts";
import { finishRefusedUpload, refuseForeignHost } from "./local/loopback.ts";
import { logRequest, respondToError } from "./log.ts";
import { serveEntities } from "./proxy/entities.ts";
import { proxy } from "./proxy/proxy.ts";
import { createShare, deleteShare, limitShareSize, serveShare, serveShareText } from "./shares/handlers.ts";

const SHARE_TEXT_PATH = "/s/:file{[^/]+\\.txt}";
/** Kibana has its APIs below a space too. Any other path under /s/, except a share's text, is the page. */
const API_PATHS = ["/api/*", "/s/:space/api/*", "/s/:space/internal/*"];

const app = new Hono<WorkerEnv>();

app.use(logRequest, addSecurityHeaders, refuseForeignHost, finishRefusedUpload);
app.onError(respondToError);

app.get("/api/session", requireAuthentication, (context) =>
  context.text("You are signed in. Close this tab and go back to Searchpad.\n"),
);
app.post("/api/session", refuseCrossSite, limitSignInSize, signIn);
app.delete("/api/session", refuseCrossSite, signOut);

app.get("/api/console/es_config", requireAuthentication, serveConfig);
app.get("/api/console/api_server", requireAuthentication, etag(), serveDefinitions);
app.get(
  "/api/console/autocomplete_entities",
  requireAuthentication,
  refuseOtherOrigin,
  limitRate("proxy"),
  serveEntities,
);
app.post("/api/console/proxy", requireAuthentication, refuseCrossSite, limitRate("proxy"), proxy);

app.post(
  "/api/shares",
  requireAuthentication,
  refuseCrossSite,
  limitRate("share"),
  limitShareSize,
  createShare,
);
app.get("/api/shares/:id", requireAuthentication, serveShare);
app.delete("/api/shares/:id", requireAuthentication, refuseOtherOrigin, deleteShare);
app.get(SHARE_TEXT_PATH, requireAuthentication, serveShareText);
app.all(SHARE_TEXT_PATH, requireAuthentication, servePage);

app.on("ALL", API_PATHS, requireAuthentication, ({ req }) => {
  const message = `There is no route ${req.method} ${req.path}. Check the method and the path.`;
  throw new Refusal(404, "not_found", message);
});
// A route of its own, so that the log tells opened shares from other visits.
app.get("/s/:id{[\\w-]+}", servePage);
app.all("*", servePage);

export default app;
