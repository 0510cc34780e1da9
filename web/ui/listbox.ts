import type { HTMLAttributes, InputHTMLAttributes } from "preact";
import { useId, useLayoutEffect } from "preact/hooks";

const STEPS: Record<string, number> = { ArrowDown: 1, ArrowUp: -1, PageDown: 8, PageUp: -8 };
/** In a search field, Home and End move the cursor instead. */
const LIST_STEPS: Record<string, number> = { ...STEPS, Home: -Infinity, End: Infinity };

/** The attributes to spread on the parts of a listbox. */
interface Listbox {
  /** For the search field, if the list has one. */
  field: InputHTMLAttributes<HTMLInputElement>;
  list: HTMLAttributes<HTMLDivElement>;
  option(index: number): { id: string; role: "option"; "aria-selected": boolean };
}

/** Gives a list its roles and keys, and keeps the active row in view. The focus stays in the list or its field. */
export function useListbox(
  rows: readonly unknown[],
  active: number,
  onMove: (index: number) => void,
  onEnter: (event: KeyboardEvent) => void,
): Listbox {
  const id = useId();
  const activeId = rows.length > 0 ? `${id}-${active}` : undefined;

  useLayoutEffect(() => {
    if (activeId) document.getElementById(activeId)?.scrollIntoView({ block: "nearest" });
  }, [activeId, rows[active]]);

  function onKeyDown(event: KeyboardEvent): void {
    const step = (event.target instanceof HTMLInputElement ? STEPS : LIST_STEPS)[event.key];
    if (!activeId || event.isComposing || (!step && event.key !== "Enter")) return;
    event.preventDefault();
    if (step) onMove(Math.max(0, Math.min(rows.length - 1, active + step)));
    else onEnter(event);
  }

  const common = { "aria-activedescendant": activeId, onKeyDown };
  return {
    field: {
      ...common,
      role: "combobox",
      "aria-expanded": rows.length > 0,
      "aria-controls": activeId && id,
      autocomplete: "off",
      spellcheck: false,
    },
    list: { ...common, id, role: "listbox", tabIndex: 0 },
    option: (index) => ({ id: `${id}-${index}`, role: "option", "aria-selected": index === active }),
  };
}
