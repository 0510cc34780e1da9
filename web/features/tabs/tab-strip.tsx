import { type Signal, useSignal } from "@preact/signals";
import { ChevronDown, Plus, X } from "lucide-preact";
import type { HTMLAttributes, VNode } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import type { EditorHandle } from "../../editor/environment.ts";
import { IconButton } from "../../ui/button.tsx";
import { Menu, type MenuItem } from "../../ui/menu.tsx";
import type { Tab, Tabs } from "./tabs.ts";
import "./tab-strip.css";

const MIDDLE_BUTTON = 1;
/** This is not a text type, so that a tab dropped on the editor inserts nothing. */
const DRAG_TYPE = "application/x-searchpad-tab";

/** The tab that is being dragged, its index, and the index of the tab under the pointer. */
interface Drag {
  id: string;
  from: number;
  over?: number;
}

interface TabProps {
  tabs: Tabs;
  editor: EditorHandle;
  tab: Tab;
}

interface TabStripProps extends Omit<TabProps, "tab"> {
  /** The last group of the menu. */
  fileActions: readonly MenuItem[];
  onShowClosed: () => void;
}

interface TabButtonProps extends TabProps {
  drag: Signal<Drag | undefined>;
  index: number;
  isActive: boolean;
}

export function TabStrip(props: TabStripProps): VNode {
  const { tabs, editor } = props;
  const drag = useSignal<Drag | undefined>(undefined);
  const active = tabs.active.value;
  return (
    <div class="tab-strip">
      <div class="tab-list" role="tablist" aria-label="Tabs">
        {tabs.opened.value.map((tab, index) => (
          <TabButton key={tab.id} {...{ tabs, editor, drag, tab, index }} isActive={tab.id === active?.id} />
        ))}
      </div>
      {active && active.id === tabs.renamingId.value && (
        <TabNameField key={active.id} tabs={tabs} editor={editor} tab={active} />
      )}
      <IconButton label="New tab" icon={Plus} onClick={() => tabs.open({ text: "" })} />
      {active && <TabMenu {...props} tab={active} />}
    </div>
  );
}

function TabMenu({ tabs, tab, fileActions, onShowClosed }: TabStripProps & TabProps): VNode {
  const opened = tabs.opened.value;
  const index = opened.indexOf(tab);
  const groups: (readonly MenuItem[])[] = [
    [
      { label: "Rename tab", hint: "F2", run: tabs.startRenaming },
      { label: "Move left", disabled: index === 0, run: () => tabs.move(tab.id, index - 1) },
      { label: "Move right", disabled: index === opened.length - 1, run: () => tabs.move(tab.id, index + 1) },
      { label: "Close tab", run: () => tabs.closeWithUndo(tab) },
    ],
    [
      { label: "Reopen closed tab", disabled: tabs.closed.value.length === 0, run: () => tabs.reopen() },
      { label: "Closed tabs…", run: onShowClosed },
    ],
    fileActions,
  ];
  const items = groups.flatMap((group, number) => group.map((item) => ({ ...item, group: `${number}` })));
  return <Menu label="Tabs and files" icon={ChevronDown} items={items} />;
}

function TabButton({ tabs, editor, drag, tab, index, isActive }: TabButtonProps): VNode {
  const element = useRef<HTMLDivElement>(null);
  // Read before the strip is redrawn, because an element that is moved loses the focus.
  const hadFocus = document.activeElement?.matches("[role=tab]");

  useLayoutEffect(() => {
    if (!isActive) return;
    element.current?.scrollIntoView({ inline: "nearest", block: "nearest" });
    if (hadFocus) element.current?.focus();
  }, [isActive, index]);

  function onClick(event: MouseEvent): void {
    if (event.target instanceof Element && event.target.closest(".tab-close")) tabs.closeWithUndo(tab);
    else tabs.activate(tab.id);
    editor.focus();
  }

  function onDoubleClick(event: MouseEvent): void {
    if (event.target instanceof Element && !event.target.closest(".tab-close")) tabs.startRenaming();
  }

  function onKeyDown(event: KeyboardEvent): void {
    if (event.altKey) return;
    const opened = tabs.opened.peek();
    const show = (target: number): void => tabs.activate(opened.at(target)?.id ?? tab.id);
    const moves: Record<string, () => void> = {
      ArrowLeft: () => tabs.move(tab.id, index - 1),
      ArrowRight: () => tabs.move(tab.id, index + 1),
      Home: () => tabs.move(tab.id, 0),
      End: () => tabs.move(tab.id, opened.length - 1),
    };
    const actions: Record<string, () => void> = {
      ArrowLeft: () => tabs.activateNeighbour(-1),
      ArrowRight: () => tabs.activateNeighbour(1),
      Home: () => show(0),
      End: () => show(-1),
      Enter: editor.focus,
      " ": editor.focus,
      F2: tabs.startRenaming,
      Delete: () => {
        tabs.closeWithUndo(tab);
        editor.focus();
      },
    };
    const action = (event.shiftKey ? moves : actions)[event.key];
    if (!action) return;
    event.preventDefault();
    action();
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
      data-drop={findDropSide(drag.value, index)}
      onClick={onClick}
      onDblClick={onDoubleClick}
      onAuxClick={(event) => event.button === MIDDLE_BUTTON && tabs.closeWithUndo(tab)}
      onKeyDown={onKeyDown}
      {...createDragHandlers(tabs, drag, tab.id, index)}
    >
      <span class="tab-title truncate" title={tab.title}>
        {tab.title}
      </span>
      <span class="tab-close" title="Close tab" aria-hidden="true">
        <X size={13} />
      </span>
    </div>
  );
}

/** A tab that is dropped on another takes its position. */
function createDragHandlers(
  tabs: Tabs,
  drag: Signal<Drag | undefined>,
  id: string,
  index: number,
): HTMLAttributes<HTMLDivElement> {
  function hover(over?: number): void {
    if (drag.value && drag.value.over !== over) drag.value = { ...drag.value, over };
  }

  return {
    draggable: true,
    onDragStart(event): void {
      event.dataTransfer?.setData(DRAG_TYPE, id);
      drag.value = { id, from: index };
    },
    onDragOver(event): void {
      if (drag.value) event.preventDefault();
      hover(index);
    },
    onDragLeave: () => hover(),
    onDrop(event): void {
      event.preventDefault();
      if (drag.value) tabs.move(drag.value.id, index);
      drag.value = undefined;
    },
    onDragEnd(): void {
      drag.value = undefined;
    },
  };
}

/** Tells on which side of the tab at this index the dragged one would land. */
function findDropSide(drag: Drag | undefined, index: number): "before" | "after" | undefined {
  if (drag?.over !== index || drag.from === index) return undefined;
  return drag.from < index ? "after" : "before";
}

/** The field lies over the active tab, because a tab list may hold nothing but tabs. */
function TabNameField({ tabs, editor, tab }: TabProps): VNode {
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
      if (field.value !== field.defaultValue) tabs.rename(tab.id, field.value);
    };
    addEventListener("beforeunload", save, { capture: true });
    return () => {
      removeEventListener("beforeunload", save, { capture: true });
      save();
      finish();
    };
  }, []);

  function onKeyDown(event: KeyboardEvent): void {
    if (event.isComposing || !["Enter", "Escape"].includes(event.key)) return;
    event.preventDefault();
    if (event.key === "Escape" && input.current) input.current.value = input.current.defaultValue;
    const { current } = opener;
    if (current instanceof HTMLElement && current.role === "tab") current.focus();
    else editor.focus();
  }

  function finish(): void {
    tabs.renamingId.value = undefined;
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
