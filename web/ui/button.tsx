import type { LucideIcon } from "lucide-preact";
import type { ComponentChildren, VNode } from "preact";
import "./button.css";

interface ButtonProps {
  children: ComponentChildren;
  icon?: LucideIcon;
  /** "danger" is for the button that confirms, which a double click or a held key does not press. */
  variant?: "plain" | "primary" | "quiet" | "danger";
  title?: string;
  type?: "button" | "submit";
  disabled?: boolean;
  onClick?: () => void;
}

export function Button({ children, icon: Icon, variant = "plain", onClick, ...rest }: ButtonProps): VNode {
  const isConfirmation = variant === "danger";

  // The first click or key press may have put this button under the pointer or given it the focus.
  function press(event: MouseEvent): void {
    if (!isConfirmation || event.detail <= 1) onClick?.();
  }

  function ignoreRepeat(event: KeyboardEvent): void {
    if (isConfirmation && event.repeat && event.key === "Enter") event.preventDefault();
  }

  return (
    <button
      type="button"
      class={`button button-${variant}`}
      onClick={press}
      onKeyDown={ignoreRepeat}
      {...rest}
    >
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
