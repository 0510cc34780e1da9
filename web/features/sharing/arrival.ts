import { SHARE_NOT_FOUND } from "../../../core/sharing/share.ts";
import { isNewShareId } from "../../../core/sharing/share-id.ts";
import { WorkerError } from "../../api/worker.ts";
import { dismiss, type Notice, notify } from "../../state/notices.ts";

/** KV remembers a miss for a minute, so the last try has to come later than that. */
const PATIENCE_SECONDS = 75;
const PAUSE_MILLISECONDS = 5000;

const WAITING: Notice = {
  kind: "error",
  message: `This share was not found yet. It is new, and can take a minute to reach this location, so Searchpad keeps trying for ${PATIENCE_SECONDS} seconds. You can edit meanwhile.`,
};

/** Reads a share, and while it may still be on its way, says so and reads it again. */
export async function onArrival<Result>(id: string, read: () => Promise<Result>): Promise<Result> {
  const deadline = Date.now() + PATIENCE_SECONDS * 1000;
  try {
    return await read();
  } catch (error) {
    if (!mayArrive(id, error)) throw error;
  }

  const typing = new AbortController();
  for (const type of ["keydown", "input", "paste"]) {
    addEventListener(type, () => typing.abort(), { capture: true, signal: typing.signal });
  }
  notify(WAITING);
  try {
    const result = await readUntil(deadline, id, read).finally(() => dismiss(WAITING));
    // A tab that opened by itself would take the keystrokes meant for another.
    if (typing.signal.aborted) await askToOpen();
    return result;
  } finally {
    typing.abort();
  }
}

async function readUntil<Result>(deadline: number, id: string, read: () => Promise<Result>): Promise<Result> {
  for (;;) {
    await new Promise((resolve) => setTimeout(resolve, PAUSE_MILLISECONDS));
    try {
      return await read();
    } catch (error) {
      if (!mayArrive(id, error) || Date.now() >= deadline) throw error;
    }
  }
}

function askToOpen(): Promise<void> {
  return new Promise((run) => {
    notify({
      kind: "info",
      stays: true,
      message: "The share has arrived.",
      action: { label: "Open it", run },
    });
  });
}

/** Whether the share may only be too new to be found. Either the server's clock or the browser's may say so. */
export function mayArrive(id: string, error: unknown): boolean {
  return isMiss(error) && !isGone(error) && (error.message === SHARE_NOT_FOUND.new || isNewShareId(id));
}

/** Whether the server knows that the share has expired or was deleted. */
export function isGone(error: unknown): boolean {
  return (
    isMiss(error) && (error.message === SHARE_NOT_FOUND.expired || error.message === SHARE_NOT_FOUND.deleted)
  );
}

export function isMiss(error: unknown): error is WorkerError {
  return error instanceof WorkerError && error.code === "share_not_found";
}
