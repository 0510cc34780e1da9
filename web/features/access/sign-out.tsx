import { LogOut } from "lucide-preact";
import type { VNode } from "preact";
import { describeError } from "../../../core/text/wording.ts";
import { callWorkerOnce } from "../../api/worker.ts";
import { config } from "../../state/config.ts";
import { forgetCredentialsEverywhere } from "../../state/credentials.ts";
import { notify } from "../../state/notices.ts";
import { signInNeed } from "../../state/session.ts";
import { IconButton } from "../../ui/button.tsx";

export function SignOut(): VNode {
  return <IconButton label="Sign out" icon={LogOut} onClick={signOut} />;
}

async function signOut(): Promise<void> {
  forgetCredentialsEverywhere();
  if (config.peek()?.session === "access") return location.assign("/cdn-cgi/access/logout");
  try {
    await callWorkerOnce("/api/session", { method: "DELETE" });
    signInNeed.value = { kind: "token", message: "You signed out." };
  } catch (error) {
    notify({ kind: "error", message: `You are still signed in. ${describeError(error)}` });
  }
}
