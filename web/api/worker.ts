import { effect, type ReadonlySignal, type Signal, signal } from "@preact/signals";
import type { SessionKind } from "../../core/deployment/config.ts";
import { describeError } from "../../core/text/wording.ts";

const SIGN_IN_KINDS: Record<string, SessionKind> = { token_required: "token", access_required: "access" };

const UNREACHABLE = "The Searchpad server did not answer. Check that it is running and that you are online.";
const OVER_QUOTA =
  "This Searchpad has used up its daily quota of Cloudflare requests, or a proxy in front of it is limiting them. Nothing was sent. The quota resets at midnight UTC. You can still edit and export your tabs.";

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

export interface WorkerClient {
  readonly session: Session;
  /** Like `callWorkerOnce`, but a call that needs a sign-in goes out again once the user has signed in. */
  call(path: string, init?: RequestInit): Promise<Response>;
  /**
   * Repeats `attempt` after signing in, which is safe because a call that the Worker refused reached no cluster.
   * A GET waits quietly, so that completion never opens a dialog while the user types.
   */
  withSignIn<Result>(attempt: () => Promise<Result>, method?: string): Promise<Result>;
}

export function createWorkerClient(): WorkerClient {
  const session = createSession();
  /** True until the first call ends. The page has just opened then, so the dialog interrupts no work. */
  let isNewVisit = true;

  async function withSignIn<Result>(attempt: () => Promise<Result>, method = "GET"): Promise<Result> {
    for (;;) {
      try {
        const result = await attempt();
        isNewVisit = false;
        return result;
      } catch (error) {
        const kind = error instanceof WorkerError && SIGN_IN_KINDS[error.code];
        if (!kind) throw error;
        session.challenge.value = { kind, message: describeError(error) };
      }
      if (isNewVisit) session.isDialogOpen.value = true;
      isNewVisit = false;
      await (method === "GET" ? session.untilSignedIn() : session.askToSignIn());
    }
  }

  return {
    session,
    withSignIn,
    call: (path, init = {}) => withSignIn(() => callWorkerOnce(path, init), init.method),
  };
}

/** Calls one of the Worker's routes. Anything but success is a `WorkerError`, except the caller's own abort. */
export async function callWorkerOnce(path: string, init: RequestInit = {}): Promise<Response> {
  const headers = new Headers(init.headers);
  headers.set("kbn-xsrf", "searchpad");
  const response = await fetch(path, { ...init, headers, redirect: "manual" }).catch((cause: unknown) => {
    if (init.signal?.aborted) throw cause;
    throw new WorkerError(0, "network", UNREACHABLE);
  });
  // The Worker never redirects. Cloudflare Access does, to its own sign-in page.
  if (response.type === "opaqueredirect") {
    throw new WorkerError(401, "access_required", "Your session with the sign-in service has ended.");
  }
  if (!response.ok) throw await readError(response);
  return response;
}

async function readError(response: Response): Promise<WorkerError> {
  const body: { error?: { code?: unknown; message?: unknown } } | null = await response
    .json()
    .catch(() => null);
  const { code, message } = body?.error ?? {};
  if (typeof code === "string" && typeof message === "string") {
    return new WorkerError(response.status, code, message);
  }
  if (response.status === 429) return new WorkerError(429, "quota", OVER_QUOTA);
  const page = response.headers.get("content-type")?.includes("html") ? "an HTML page of " : "";
  return new WorkerError(
    response.status,
    "unexpected_reply",
    `The Searchpad server, or a proxy in front of it, responded with ${page}status ${response.status}. Reload the page; if it happens again, tell whoever hosts it.`,
  );
}

/** The user closed the sign-in dialog, so the call that opened it was not sent. */
export class SignInDeclined extends Error {}

/** Whether this browser is signed in to the Worker. */
export interface Session {
  /** How to sign in. It is set for as long as the Worker refuses this browser. */
  readonly challenge: Signal<{ kind: SessionKind; message: string } | undefined>;
  readonly isDialogOpen: Signal<boolean>;
  markSignedIn(): void;
  untilRefused(): Promise<void>;
  /** Waits for as long as it takes, without interrupting the user. */
  untilSignedIn(): Promise<void>;
  /** Opens the dialog if it is needed. Throws when the user closes it, because a write must not go out much later. */
  askToSignIn(): Promise<void>;
}

export function createSession(): Session {
  const challenge: Session["challenge"] = signal(undefined);
  const isDialogOpen = signal(false);
  return {
    challenge,
    isDialogOpen,
    markSignedIn() {
      challenge.value = undefined;
      isDialogOpen.value = false;
    },
    untilRefused: () => until(challenge, (value) => value !== undefined),
    untilSignedIn: () => until(challenge, (value) => value === undefined),
    async askToSignIn() {
      if (!challenge.peek()) return;
      isDialogOpen.value = true;
      await until(isDialogOpen, (isOpen) => !isOpen);
      if (challenge.peek())
        throw new SignInDeclined("Nothing was sent, because you are not signed in to Searchpad.");
    },
  };
}

async function until<Value>(watched: ReadonlySignal<Value>, isMet: (value: Value) => boolean): Promise<void> {
  let stop: (() => void) | undefined;
  await new Promise<void>((resolve) => {
    stop = effect(() => {
      if (isMet(watched.value)) resolve();
    });
  });
  stop?.();
}
