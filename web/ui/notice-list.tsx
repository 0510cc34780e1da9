import { CircleAlert, Info, X } from "lucide-preact";
import type { VNode } from "preact";
import { Button, IconButton } from "./button.tsx";
import type { Notice, Notices } from "./notices.ts";
import "./notice-list.css";

export function NoticeList({ notices }: { notices: Notices }): VNode {
  return (
    <div class="notices" aria-live="polite">
      {notices.list.value.map((notice) => (
        <NoticeCard key={notice.message} notice={notice} onDismiss={() => notices.dismiss(notice)} />
      ))}
    </div>
  );
}

function NoticeCard({ notice, onDismiss }: { notice: Notice; onDismiss: () => void }): VNode {
  const { kind, message, action } = notice;
  const Icon = kind === "error" ? CircleAlert : Info;

  function act(): void {
    onDismiss();
    action?.run();
  }

  return (
    <div class={`notice notice-${kind}`} role={kind === "error" ? "alert" : "status"}>
      <Icon size={16} aria-hidden="true" />
      <p>{message}</p>
      {action && <Button onClick={act}>{action.label}</Button>}
      <IconButton label="Dismiss" icon={X} onClick={onDismiss} />
    </div>
  );
}
