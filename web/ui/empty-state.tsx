import { LoaderCircle, type LucideIcon } from "lucide-preact";
import type { ComponentChildren, VNode } from "preact";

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
