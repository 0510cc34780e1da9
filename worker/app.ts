import { Hono } from "hono";
import { etag } from "hono/etag";
import { requireAccess } from "./access/admission.ts";
import { sessionRoutes } from "./access/routes.ts";
import { describeClusters, readClusters } from "./clusters.ts";
import { refuseCrossSite, refuseForeignHost, refuseOtherOrigin } from "./cross-site.ts";
import { serveDefinitions } from "./definitions.ts";
import { serveEntities } from "./entities/route.ts";
import type { WorkerEnv } from "./environment.ts";
import { logRequest, logUnexpected } from "./log.ts";
import { proxy } from "./proxy/proxy.ts";
import { limitRate } from "./rate-limits.ts";
import { Refusal } from "./refusal.ts";
import { finishRefusedUpload } from "./refused-upload.ts";
import { addSecurityHeaders, forbidCaching, servePage } from "./security-headers.ts";
import { shareRoutes } from "./shares/routes.ts";
import { useShareFolder } from "./shares/store.ts";

/** Kibana has its APIs below a space too. Any other path under /s/, except a share's text, is the page. */
const API_PATHS = ["/api/*", "/s/:space/api/*", "/s/:space/internal/*"];

const app = new Hono<WorkerEnv>();

app.use(logRequest, addSecurityHeaders);
app.use(refuseForeignHost, finishRefusedUpload);
app.use("/api/session", forbidCaching);
app.route("/", sessionRoutes);
for (const guarded of [...API_PATHS, "/s/:file{[^/]+\\.txt}"]) app.use(guarded, forbidCaching, requireAccess);
app.post("/api/console/proxy", refuseCrossSite, limitRate("proxy"));
app.post("/api/shares", refuseCrossSite, limitRate("share"));
app.delete("/api/shares/:id", refuseOtherOrigin);

app.get("/api/console/es_config", async (context) =>
  context.json({
    ...describeClusters(await readClusters(context.env, "now")),
    session: context.get("session"),
  }),
);
app.get("/api/console/api_server", etag(), serveDefinitions);
app.get("/api/console/autocomplete_entities", refuseOtherOrigin, limitRate("proxy"), serveEntities);
app.post("/api/console/proxy", proxy);
for (const path of ["/api/shares/*", "/s/*"]) app.use(path, useShareFolder);
app.route("/", shareRoutes);

app.on("ALL", API_PATHS, ({ req }) => {
  throw new Refusal(
    404,
    "not_found",
    `There is no route ${req.method} ${req.path}. Check the method and the path.`,
  );
});
// A route of its own, so that the log tells opened shares from other visits.
app.get("/s/:id{[\\w-]+}", servePage);
app.all("*", servePage);

app.onError((error, context) => {
  const { status, code, message, headers } = error instanceof Refusal ? error : unexpected(error);
  return context.json({ error: { code, message } }, status, headers);
});

function unexpected(error: Error): Refusal {
  logUnexpected(error);
  return new Refusal(500, "internal_error", "Searchpad failed unexpectedly. The Worker's log says where.");
}

export default app;
