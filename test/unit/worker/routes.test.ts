import { expect, onTestFinished, test, vi } from "vitest";
import { requireAuthentication } from "../../../worker/access/guards.ts";
import app from "../../../worker/app.ts";

/** Hono lists each handler of a route in order, so the first of each name is the route's first guard. */
const routes = Map.groupBy(app.routes, ({ method, path }) => `${method} ${path}`);

test("every route authenticates first, except the page and signing in or out", () => {
  const open = [...routes].filter(([, [first]]) => first.handler !== requireAuthentication);
  expect(open.map(([name]) => name)).toEqual([
    "ALL /*",
    "POST /api/session",
    "DELETE /api/session",
    "GET /s/:id{[\\w-]+}",
  ]);
});

test("every route under /api/ refuses a caller without the token", async () => {
  const log = vi.spyOn(console, "log").mockImplementation(() => undefined);
  onTestFinished(() => log.mockRestore());
  const env = { ACCESS_TOKEN: "sesame" };
  const names = [...routes.keys()].filter(
    (name) => /\/api\//.test(name) && !/^(POST|DELETE) \/api\/session$/.test(name),
  );
  expect(names).toContain("POST /api/console/proxy");
  for (const name of names) {
    const [method, path] = name.replace("ALL", "PUT").split(" ");
    const response = await app.request(path, { method, headers: { "kbn-xsrf": "true" } }, env);
    expect(response.status, name).toBe(401);
  }
});
