import { Plus, X } from "lucide-preact";
import type { VNode } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { IconButton } from "../components/button.tsx";
import { editorView } from "../editor/current.ts";
import { notify } from "../state/notices.ts";
import { activateTab, activeTab, closeTab, openTab, reopenTab, type Tab, tabs } from "../state/tabs.ts";
import "./tab-strip.css";

const MIDDLE_BUTTON = 1;

export function TabStrip(): VNode {
  return (
    <div class="tab-strip">
      <div class="tab-list" role="tablist" aria-label="Tabs">
        {tabs.value.map((tab) => (
          <TabButton key={tab.id} tab={tab} isActive={tab.id === activeTab.value?.id} />
        ))}
      </div>
      <IconButton label="New tab" icon={Plus} onClick={() => openTab({ text: "" })} />
    </div>
  );
}

function TabButton({ tab, isActive }: { tab: Tab; isActive: boolean }): VNode {
  const button = useRef<HTMLButtonElement>(null);

  useLayoutEffect(() => {
    if (!isActive) return;
    button.current?.scrollIntoView({ inline: "nearest", block: "nearest" });
    if (document.activeElement?.matches("[role=tab]")) button.current?.focus();
  }, [isActive]);

  function onClick(event: MouseEvent): void {
    if (event.target instanceof Element && event.target.closest(".tab-close")) closeWithUndo(tab);
    else activateTab(tab.id);
    editorView.peek()?.focus();
  }

  // A tab may not hold a second control, so the cross is for pointers and Delete is for keyboards.
  return (
    <button
      ref={button}
      type="button"
      class="tab"
      role="tab"
      aria-selected={isActive}
      aria-controls="request-editor"
      aria-keyshortcuts="Delete"
      tabIndex={isActive ? 0 : -1}
      onClick={onClick}
      onAuxClick={(event) => event.button === MIDDLE_BUTTON && closeWithUndo(tab)}
      onKeyDown={(event) => onTabKey(event, tab)}
    >
      <span class="tab-title" title={tab.title}>
        {tab.title}
      </span>
      <span class="tab-close" title="Close tab" aria-hidden="true">
        <X size={13} />
      </span>
    </button>
  );
}

function onTabKey(event: KeyboardEvent, tab: Tab): void {
  if (event.key === "Delete") {
    closeWithUndo(tab);
    editorView.peek()?.focus();
    return;
  }
  const all = tabs.peek();
  const index = all.findIndex(({ id }) => id === tab.id);
  const targets: Record<string, Tab | undefined> = {
    ArrowLeft: all.at(index - 1),
    ArrowRight: all[(index + 1) % all.length],
    Home: all[0],
    End: all.at(-1),
  };
  const target = targets[event.key];
  if (!target) return;
  event.preventDefault();
  activateTab(target.id);
}

function closeWithUndo({ id, title, text }: Tab): void {
  closeTab(id);
  if (text.trim() === "") return;
  notify({
    kind: "info",
    message: `Closed “${title}”.`,
    action: { label: "Undo", run: () => reopenTab(id) },
  });
}
