import { Ellipsis, type LucideIcon } from "lucide-preact";
import type { VNode } from "preact";
import { useRef, useState } from "preact/hooks";
import { IconButton } from "./button.tsx";
import { onDemand } from "./on-demand.tsx";

const MenuList = onDemand(async () => (await import("./menu-list.tsx")).MenuList);

export interface MenuItem {
  label: string;
  icon?: LucideIcon;
  /** Shown at the end of the row, such as a shortcut. */
  hint?: string;
  /** A line is drawn between neighbours whose groups differ. */
  group?: string;
  disabled?: boolean;
  run: () => unknown;
}

interface MenuProps {
  /** Names both the button and the menu. */
  label: string;
  icon?: LucideIcon;
  items: readonly MenuItem[];
}

/** A list of actions behind an icon button. */
export function Menu({ label, icon = Ellipsis, items }: MenuProps): VNode {
  const anchor = useRef<HTMLDivElement>(null);
  const [isOpen, setOpen] = useState(false);
  const button = anchor.current?.querySelector("button");

  return (
    <div ref={anchor} class="menu-anchor">
      <IconButton
        label={label}
        icon={icon}
        aria-haspopup="menu"
        aria-expanded={isOpen}
        onClick={() => setOpen(!isOpen)}
      />
      {isOpen && button && (
        <MenuList label={label} items={items} button={button} onClose={() => setOpen(false)} />
      )}
    </div>
  );
}
