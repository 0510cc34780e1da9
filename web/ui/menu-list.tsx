import { Fragment, type VNode } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import type { MenuItem } from "./menu.tsx";
import "./menu-list.css";

const GAP = 4;
const SCREEN_MARGIN = 8;

interface MenuListProps {
  label: string;
  items: readonly MenuItem[];
  button: HTMLElement;
  onClose: () => void;
}

/** Puts the menu under the button, flush with its outer edge, and keeps it on the screen. */
function position(menu: HTMLElement, button: HTMLElement): void {
  const { left, right, bottom } = button.getBoundingClientRect();
  const top = Math.min(bottom + GAP, innerHeight - menu.offsetHeight - SCREEN_MARGIN);
  menu.style.top = `${Math.max(SCREEN_MARGIN, top)}px`;
  const flush = left < innerWidth / 2 ? left : right - menu.offsetWidth;
  const start = Math.min(flush, innerWidth - menu.offsetWidth - SCREEN_MARGIN);
  menu.style.left = `${Math.max(SCREEN_MARGIN, start)}px`;
}

/** Finds the row to which a key moves the focus. */
function findRow(key: string, menu: HTMLElement): HTMLElement | undefined {
  const rows = [...menu.querySelectorAll<HTMLElement>("button:enabled")];
  const at = rows.findIndex((row) => row.matches(":focus"));
  if (key === "Home") return rows[0];
  if (key === "End") return rows.at(-1);
  if (key === "ArrowUp") return rows.at(Math.max(at, 0) - 1);
  if (key === "ArrowDown") return rows[(at + 1) % rows.length];
  if (!/^\S$/.test(key)) return undefined;
  const following = [...rows.slice(at + 1), ...rows];
  return following.find((row) => row.textContent.toLowerCase().startsWith(key.toLowerCase()));
}

/** An open menu. Arrows, Home, End and first letters move in it; Escape, Tab and a click outside close it. */
export function MenuList({ label, items, button, onClose }: MenuListProps): VNode {
  const menu = useRef<HTMLDivElement>(null);

  useLayoutEffect(() => {
    const element = menu.current;
    if (!element) return;
    // Firefox has popovers from version 125. Before that, the styles alone put the menu on top.
    element.showPopover?.();
    position(element, button);
    (findRow("Home", element) ?? element).focus();

    const listening = new AbortController();
    function closeIfOutside({ target }: Event): void {
      if (!(target instanceof Node && button.parentElement?.contains(target))) onClose();
    }
    addEventListener("pointerdown", closeIfOutside, { signal: listening.signal });
    addEventListener("resize", () => position(element, button), { signal: listening.signal });
    return () => listening.abort();
  }, []);

  function close(): void {
    button.focus();
    onClose();
  }

  function handleKey(event: KeyboardEvent & { currentTarget: HTMLElement }): void {
    event.stopPropagation();
    const row = event.ctrlKey || event.metaKey ? undefined : findRow(event.key, event.currentTarget);
    if (row || event.key === "Escape") event.preventDefault();
    if (event.key === "Escape" || event.key === "Tab") close();
    row?.focus();
  }

  function choose(item: MenuItem): void {
    close();
    item.run();
  }

  return (
    <div
      ref={menu}
      class="menu raised"
      popover="manual"
      role="menu"
      aria-label={label}
      tabIndex={0}
      onKeyDown={handleKey}
    >
      {items.map((item, index) => (
        <Fragment key={index}>
          {index > 0 && item.group !== items[index - 1]?.group && <hr />}
          <button
            type="button"
            class="list-row"
            role="menuitem"
            tabIndex={-1}
            disabled={item.disabled}
            onClick={() => choose(item)}
          >
            {item.icon && <item.icon size={15} aria-hidden="true" />}
            <span class="menu-label truncate">{item.label}</span>
            {item.hint && (
              <span class="menu-hint" aria-hidden="true">
                {item.hint}
              </span>
            )}
          </button>
        </Fragment>
      ))}
    </div>
  );
}
