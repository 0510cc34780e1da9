/** The Worker refused a call, or could not be reached (status 0). The message is fit to show. */
export class WorkerError extends Error {
  readonly status: number;
  readonly code: string;

  constructor(status: number, code: string, message: string) {
    super(message);
    this.name = "WorkerError";
    this.status = status;
    this.code = code;
  }
}

/** Calls one of the Worker's routes. Anything but success is a `WorkerError`, except the caller's own abort. */
export async function callWorker(path: string, init: RequestInit = {}): Promise<Response> {
  const headers = new Headers(init.headers);
  headers.set("kbn-xsrf", "searchpad");
  const response = await fetch(path, { ...init, headers }).catch((cause: unknown) => {
    if (init.signal?.aborted) throw cause;
    throw new WorkerError(
      0,
      "network",
      "The Searchpad server did not answer. Check that it is running and that you are online.",
    );
  });
  if (!response.ok) throw await refusalIn(response);
  return response;
}

async function refusalIn(response: Response): Promise<WorkerError> {
  const body: { error?: { code?: unknown; message?: unknown } } | null = await response
    .json()
    .catch(() => null);
  const { code, message } = body?.error ?? {};
  if (typeof code === "string" && typeof message === "string") {
    return new WorkerError(response.status, code, message);
  }
  const page = response.headers.get("content-type")?.includes("html") ? "an HTML page of " : "";
  return new WorkerError(
    response.status,
    "unexpected_reply",
    `The Searchpad server, or a proxy in front of it, answered with ${page}status ${response.status}. Reload the page; if it happens again, tell whoever hosts it.`,
  );
}

/** What to tell the user about anything that was thrown. */
export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
