import type { VNode } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { focusEditor } from "../../editor/current.ts";
import { renameTab, type Tab } from "../../state/tabs.ts";
import { renamedId } from "./tab-actions.ts";

/** Lies over the active tab, because a tab list may hold nothing but tabs. */
export function TabNameField({ tab }: { tab: Tab }): VNode {
  const input = useRef<HTMLInputElement>(null);
  const opener = useRef(document.activeElement);

  useLayoutEffect(() => {
    const field = input.current;
    const covered = field?.parentElement?.querySelector("[aria-selected=true]");
    if (!field?.parentElement || !covered) return;
    const { left, width } = covered.getBoundingClientRect();
    field.style.setProperty("--left", `${left - field.parentElement.getBoundingClientRect().left}px`);
    field.style.setProperty("--width", `${width}px`);
    field.focus();
    field.select();
    // Neither closing the page nor removing the field is sure to blur it.
    const save = (): void => {
      if (field.value !== field.defaultValue) renameTab(tab.id, field.value);
    };
    addEventListener("beforeunload", save, { capture: true });
    return () => {
      removeEventListener("beforeunload", save, { capture: true });
      save();
      renamedId.value = undefined;
    };
  }, []);

  function onKeyDown(event: KeyboardEvent): void {
    if (event.isComposing || !["Enter", "Escape"].includes(event.key)) return;
    event.preventDefault();
    if (event.key === "Escape" && input.current) input.current.value = input.current.defaultValue;
    const { current } = opener;
    if (current instanceof HTMLElement && current.role === "tab") current.focus();
    else focusEditor();
  }

  function finish(): void {
    renamedId.value = undefined;
  }

  return (
    <input
      ref={input}
      class="tab-name"
      aria-label="Tab name"
      defaultValue={tab.title}
      onKeyDown={onKeyDown}
      onBlur={finish}
    />
  );
}
