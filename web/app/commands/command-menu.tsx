import { Menu as MenuIcon } from "lucide-preact";
import type { VNode } from "preact";
import { editorView } from "../../editor/current.ts";
import { shortcutsEnabled } from "../../state/settings.ts";
import { Menu, type MenuItem } from "../../ui/menu.tsx";
import { type Command, GROUPS } from "./command.ts";
import { keyNames } from "./key-names.ts";
import { commands } from "./table.ts";

function itemFor({ title, group, keys: [key] = [], run }: Command): MenuItem {
  return {
    label: title,
    group,
    hint: key && shortcutsEnabled.value ? keyNames(key).join("+") : undefined,
    run() {
      const view = editorView.peek();
      if (!view) return;
      // First, so that a dialog which the command opens hands the focus back to the editor.
      view.focus();
      run(view);
    },
  };
}

/** Every command that has no button of its own. */
export function CommandMenu(): VNode {
  const listed = commands.filter(({ inMenu = true }) => inMenu);
  const ordered = GROUPS.flatMap((name) => listed.filter(({ group }) => group === name));
  return <Menu label="Commands" icon={MenuIcon} items={ordered.map(itemFor)} />;
}
