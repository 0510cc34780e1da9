import type { VNode } from "preact";
import * as settings from "../../state/settings.ts";
import { Dialog } from "../../ui/dialog.tsx";
import { Choice, Section, Toggle, WholeNumber } from "./fields.tsx";
import { LiveNamesSection } from "./live-names-section.tsx";
import { StorageSection } from "./storage-section.tsx";
import "./settings-dialog.css";

/** Each change applies at once and is saved, so there is nothing to confirm. */
export function SettingsDialog({ onClose }: { onClose: () => void }): VNode {
  return (
    <Dialog title="Settings" onClose={onClose}>
      <Section title="Appearance">
        <Choice
          label="Theme"
          setting={settings.theme}
          options={settings.THEMES}
          names={{ system: "System", light: "Light", dark: "Dark" }}
        />
        <WholeNumber
          label="Font size"
          setting={settings.fontSize}
          min={settings.SMALLEST_FONT}
          max={settings.LARGEST_FONT}
          unit="pixels"
        />
        <Toggle
          label="Wrap long lines"
          hint="In the editor and in JSON responses."
          setting={settings.lineWrap}
        />
        <Toggle
          label="Triple quotes"
          hint="For multi-line strings in responses. Copy still gives valid JSON."
          setting={settings.tripleQuotes}
        />
      </Section>
      <Section title="Sending">
        <Toggle
          label="Stop on failure"
          hint="When one of several requests fails, the rest are not sent."
          setting={settings.stopOnFailure}
        />
        <Toggle
          label="Ask before destructive requests"
          hint="Such as deleting an index, or deleting by query."
          setting={settings.confirmDestructive}
        />
        <Toggle
          label="Record history"
          hint="Keeps the requests you send in this browser."
          setting={settings.recordHistory}
        />
      </Section>
      <LiveNamesSection />
      <Section title="Keyboard">
        <Toggle
          label="Keyboard shortcuts"
          hint="When off, every command is still in a menu or has a button."
          setting={settings.shortcutsEnabled}
        />
      </Section>
      <StorageSection />
    </Dialog>
  );
}
