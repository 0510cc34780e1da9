import type { VNode } from "preact";
import { Dialog } from "../../ui/dialog.tsx";
import { ShortcutList } from "./shortcut-list.tsx";
import { SyntaxGuide } from "./syntax-guide.tsx";
import "./help-dialog.css";

export function HelpDialog({ onClose }: { onClose: () => void }): VNode {
  return (
    <Dialog title="Help" wide onClose={onClose}>
      <div class="help">
        <SyntaxGuide />
        <ShortcutList />
      </div>
    </Dialog>
  );
}
