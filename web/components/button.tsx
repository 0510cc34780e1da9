import type { LucideIcon } from "lucide-preact";
import type { ComponentChildren, VNode } from "preact";
import "./button.css";

interface ButtonProps {
  children: ComponentChildren;
  icon?: LucideIcon;
  variant?: "plain" | "primary" | "quiet" | "danger";
  title?: string;
  type?: "button" | "submit";
  disabled?: boolean;
  onClick?: () => void;
}

export function Button({ children, icon: Icon, variant = "plain", ...rest }: ButtonProps): VNode {
  return (
    <button type="button" class={`button button-${variant}`} {...rest}>
      {Icon && <Icon size={15} aria-hidden="true" />}
      <span class="button-label">{children}</span>
    </button>
  );
}

interface IconButtonProps {
  label: string;
  icon: LucideIcon;
  disabled?: boolean;
  "aria-haspopup"?: "menu";
  "aria-expanded"?: boolean;
  onClick: () => void;
}

export function IconButton({ label, icon: Icon, ...rest }: IconButtonProps): VNode {
  return (
    <button type="button" class="button button-quiet button-icon" aria-label={label} title={label} {...rest}>
      <Icon size={16} aria-hidden="true" />
    </button>
  );
}
