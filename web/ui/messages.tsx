import "./messages.css";
import { CircleAlert, Info, LoaderCircle, type LucideIcon, TriangleAlert, X } from "lucide-preact";
import type { ComponentChildren, VNode } from "preact";
import { Button, IconButton } from "./button.tsx";
import type { Notice, Notices } from "./notices.ts";

interface CalloutProps {
  tone: "warning" | "danger";
  title?: string;
  children: ComponentChildren;
}

/** A full-width strip for something the user should not miss. */
export function Callout({ tone, title, children }: CalloutProps): VNode {
  const Icon = tone === "danger" ? CircleAlert : TriangleAlert;
  return (
    <div class={`callout callout-${tone}`} role={tone === "danger" ? "alert" : "status"}>
      <Icon size={16} aria-hidden="true" />
      <div class="callout-text">
        {title && <strong>{title}</strong>}
        {children}
      </div>
    </div>
  );
}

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

interface EmptyStateProps {
  /** Without an icon it shows a spinner. */
  icon?: LucideIcon;
  title: string;
  children: ComponentChildren;
}

/** Fills a pane that has nothing to show yet, and says what to do next. */
export function EmptyState({ icon: Icon, title, children }: EmptyStateProps): VNode {
  return (
    <div class="empty-state">
      {Icon ? (
        <Icon size={26} aria-hidden="true" />
      ) : (
        <LoaderCircle class="spinning" size={26} aria-hidden="true" />
      )}
      <strong>{title}</strong>
      {children}
    </div>
  );
}
