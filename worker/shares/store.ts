import type { MiddlewareHandler } from "hono";
import type { ShareStore, WorkerEnv } from "../environment.ts";

/** Under `searchpad serve`, puts its data folder in the place of KV. */
export const useShareFolder: MiddlewareHandler<WorkerEnv> = async (context, next) => {
  const { SHARE_FOLDER } = context.env;
  if (SHARE_FOLDER) context.env = { ...context.env, SHARES: folderStore(SHARE_FOLDER) };
  await next();
};

function folderStore(service: Fetcher): ShareStore {
  async function call(method: string, key: string, body?: string, ttl?: number): Promise<string | null> {
    const query = new URLSearchParams({ key, ...(ttl && { ttl: String(ttl) }) });
    const response = await service.fetch(`http://shares/?${query}`, { method, body });
    if (!response.ok) throw new Error("The data folder failed. The terminal says why.");
    return response.status === 204 ? null : response.text();
  }
  return {
    get: (key) => call("GET", key),
    put: async (key, value, options) => void (await call("PUT", key, value, options?.expirationTtl)),
    delete: async (key) => void (await call("DELETE", key)),
  };
}
