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
  function act(notice: Notice): void {
    notices.dismiss(notice);
    notice.action?.run();
  }

  function renderNotice(notice: Notice): VNode {
    const { kind, message, action } = notice;
    const Icon = kind === "error" ? CircleAlert : Info;
    return (
      <div key={message} class={`notice raised notice-${kind}`} role={kind === "error" ? "alert" : "status"}>
        <Icon size={16} aria-hidden="true" />
        <p>{message}</p>
        {action && <Button onClick={() => act(notice)}>{action.label}</Button>}
        <IconButton label="Dismiss" icon={X} onClick={() => notices.dismiss(notice)} />
      </div>
    );
  }

  return (
    <div class="notices" aria-live="polite">
      {notices.list.value.map(renderNotice)}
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
export function EmptyState({ icon, title, children }: EmptyStateProps): VNode {
  const Icon = icon ?? LoaderCircle;
  return (
    <div class="empty-state">
      <Icon class={icon ? undefined : "spinning"} size={26} aria-hidden="true" />
      <strong>{title}</strong>
      {children}
    </div>
  );
}
