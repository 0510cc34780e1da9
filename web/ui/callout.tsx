import { CircleAlert, TriangleAlert } from "lucide-preact";
import type { ComponentChildren, VNode } from "preact";
import "./callout.css";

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
