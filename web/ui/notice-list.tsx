import { CircleAlert, Info, X } from "lucide-preact";
import type { VNode } from "preact";
import { dismiss, type Notice, notices } from "../state/notices.ts";
import { Button, IconButton } from "./button.tsx";
import "./notice-list.css";

export function Notices(): VNode {
  return (
    <div class="notices" aria-live="polite">
      {notices.value.map((notice) => (
        <NoticeCard key={notice.message} notice={notice} />
      ))}
    </div>
  );
}

function NoticeCard({ notice }: { notice: Notice }): VNode {
  const { kind, message, action } = notice;
  const Icon = kind === "error" ? CircleAlert : Info;

  function act(): void {
    dismiss(notice);
    action?.run();
  }

  return (
    <div class={`notice notice-${kind}`} role={kind === "error" ? "alert" : "status"}>
      <Icon size={16} aria-hidden="true" />
      <p>{message}</p>
      {action && <Button onClick={act}>{action.label}</Button>}
      <IconButton label="Dismiss" icon={X} onClick={() => dismiss(notice)} />
    </div>
  );
}
