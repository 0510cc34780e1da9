import { Plus, X } from "lucide-preact";
import type { VNode } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { focusEditor } from "../../editor/current.ts";
import { activateTab, activeTab, moveTab, openTab, type Tab, tabs } from "../../state/tabs.ts";
import { IconButton } from "../../ui/button.tsx";
import { FileInput } from "../files/file-input.tsx";
import { closeWithUndo, renamedId, shiftTab } from "./tab-actions.ts";
import { dragHandlers, dropSide } from "./tab-drag.ts";
import { TabMenu } from "./tab-menu.tsx";
import { TabNameField } from "./tab-name-field.tsx";
import "./tab-strip.css";

const MIDDLE_BUTTON = 1;

export function TabStrip(): VNode {
  const active = activeTab.value;
  return (
    <div class="tab-strip">
      <div class="tab-list" role="tablist" aria-label="Tabs">
        {tabs.value.map((tab, index) => (
          <TabButton key={tab.id} tab={tab} index={index} isActive={tab.id === active?.id} />
        ))}
      </div>
      {active && active.id === renamedId.value && <TabNameField key={active.id} tab={active} />}
      <IconButton label="New tab" icon={Plus} onClick={() => openTab({ text: "" })} />
      <TabMenu />
      <FileInput />
    </div>
  );
}

function TabButton({ tab, index, isActive }: { tab: Tab; index: number; isActive: boolean }): VNode {
  const element = useRef<HTMLDivElement>(null);
  // Read before the strip is redrawn, because an element that is moved loses the focus.
  const hadFocus = document.activeElement?.matches("[role=tab]");

  useLayoutEffect(() => {
    if (!isActive) return;
    element.current?.scrollIntoView({ inline: "nearest", block: "nearest" });
    if (hadFocus) element.current?.focus();
  }, [isActive, index]);

  function onClick(event: MouseEvent): void {
    if (event.target instanceof Element && event.target.closest(".tab-close")) closeWithUndo(tab);
    else activateTab(tab.id);
    focusEditor();
  }

  function onDoubleClick(event: MouseEvent): void {
    if (event.target instanceof Element && !event.target.closest(".tab-close")) renamedId.value = tab.id;
  }

  // A tab may not hold a second control, so the cross is for pointers and Delete is for keyboards.
  // It is not a button element, because Firefox does not drag those.
  return (
    <div
      ref={element}
      class="tab"
      role="tab"
      aria-selected={isActive}
      aria-controls="request-editor"
      aria-keyshortcuts="F2 Delete Shift+ArrowLeft Shift+ArrowRight"
      tabIndex={isActive ? 0 : -1}
      data-drop={dropSide(index)}
      onClick={onClick}
      onDblClick={onDoubleClick}
      onAuxClick={(event) => event.button === MIDDLE_BUTTON && closeWithUndo(tab)}
      onKeyDown={(event) => onTabKey(event, tab, index)}
      {...dragHandlers(tab.id, index)}
    >
      <span class="tab-title" title={tab.title}>
        {tab.title}
      </span>
      <span class="tab-close" title="Close tab" aria-hidden="true">
        <X size={13} />
      </span>
    </div>
  );
}

function onTabKey(event: KeyboardEvent, tab: Tab, index: number): void {
  if (event.altKey) return;
  const all = tabs.peek();
  const show = (target: number): void => activateTab(all.at(target % all.length)?.id ?? tab.id);
  const edit = focusEditor;
  const moves: Record<string, () => void> = {
    ArrowLeft: () => shiftTab(tab, -1),
    ArrowRight: () => shiftTab(tab, 1),
    Home: () => moveTab(tab.id, 0),
    End: () => moveTab(tab.id, all.length - 1),
  };
  const actions: Record<string, () => void> = {
    ArrowLeft: () => show(index - 1),
    ArrowRight: () => show(index + 1),
    Home: () => show(0),
    End: () => show(-1),
    Enter: edit,
    " ": edit,
    F2: () => {
      renamedId.value = tab.id;
    },
    Delete: () => {
      closeWithUndo(tab);
      edit();
    },
  };
  const action = (event.shiftKey ? moves : actions)[event.key];
  if (!action) return;
  event.preventDefault();
  action();
}
