import { useSignal } from "@preact/signals";
import { Download, RefreshCw } from "lucide-preact";
import type { VNode } from "preact";
import { useContext, useEffect, useState } from "preact/hooks";
import type { EntitySwitch, Gap } from "../../../core/assist/entities.ts";
import { Button } from "../../ui/button.tsx";
import { Dialog } from "../../ui/dialog.tsx";
import { NotifyContext, reportMissingCode } from "../../ui/notices.ts";
import { Choice, Section, Toggle, WholeNumber } from "./fields.tsx";
import {
  checkPersistence,
  clearsAfterSevenDays,
  requestPersistence,
  SEVEN_DAYS_WARNING,
} from "./persistence.ts";
import { LARGEST_FONT, type Settings, SMALLEST_FONT, THEMES } from "./settings.ts";
import "./settings-dialog.css";

/** How many names of one kind were fetched, and why some may be missing. */
interface Refreshed {
  kind: EntitySwitch;
  count: number;
  gap: Gap | undefined;
}

interface SettingsDialogProps {
  settings: Settings;
  loadNames: () => Promise<{ refresh(): Promise<Refreshed[] | undefined> }>;
  onExport: () => void;
  onClose: () => void;
}

/** Each change applies at once and is saved, so there is nothing to confirm. */
export function SettingsDialog({ settings, loadNames, onExport, onClose }: SettingsDialogProps): VNode {
  return (
    <Dialog title="Settings" onClose={onClose}>
      <Section title="Appearance">
        <Choice
          label="Theme"
          setting={settings.theme}
          options={THEMES}
          names={{ system: "System", light: "Light", dark: "Dark" }}
        />
        <WholeNumber
          label="Font size"
          setting={settings.fontSize}
          min={SMALLEST_FONT}
          max={LARGEST_FONT}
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
      <NamesSection settings={settings} loadNames={loadNames} />
      <Section title="Keyboard">
        <Toggle
          label="Keyboard shortcuts"
          hint="When off, every command is still in a menu or has a button."
          setting={settings.shortcutsEnabled}
        />
      </Section>
      <StorageSection onExport={onExport} />
    </Dialog>
  );
}

const KINDS: Record<EntitySwitch, string> = {
  indices: "Indices and aliases",
  fields: "Fields",
  dataStreams: "Data streams",
  templates: "Templates",
};

const REASONS: Record<Gap, string> = {
  forbidden: "not allowed on this host",
  not_found: "not found",
  bad_indices: "no index is named",
  too_large: "over the limit of 10 MB",
  timed_out: "the host took too long",
  failed: "no usable response",
};

function NamesSection({ settings, loadNames }: Pick<SettingsDialogProps, "settings" | "loadNames">): VNode {
  const notify = useContext(NotifyContext);
  const report = useSignal("");

  async function refresh(): Promise<void> {
    report.value = "Refreshing…";
    const names = await loadNames().catch(() => reportMissingCode(notify));
    report.value = names ? describeRefresh(await names.refresh()) : "";
  }

  return (
    <Section title="Names from the cluster">
      <Toggle label={KINDS.indices} hint="Suggested in paths and bodies." setting={settings.suggestIndices} />
      <Toggle
        label={KINDS.fields}
        hint="Fetched only for the indices that a request names."
        setting={settings.suggestFields}
      />
      <Toggle
        label={KINDS.dataStreams}
        hint="Also suggested wherever an index fits."
        setting={settings.suggestDataStreams}
      />
      <Toggle
        label={KINDS.templates}
        hint="Index, component and legacy templates."
        setting={settings.suggestTemplates}
      />
      <Toggle
        label="Refresh every minute"
        hint="While this page is in view. Your own changes always refresh the names."
        setting={settings.pollNames}
      />
      <div class="setting">
        <p class="field-hint" role="status">
          {report.value}
        </p>
        <Button icon={RefreshCw} onClick={refresh}>
          Refresh now
        </Button>
      </div>
    </Section>
  );
}

function describeRefresh(refreshed: Refreshed[] | undefined): string {
  if (!refreshed) return "There is no host yet. Try again once one is connected.";
  if (refreshed.length === 0) return "Nothing to fetch. Switch a kind of name on first.";
  return refreshed.map((one) => `${KINDS[one.kind]}: ${describeCount(one)}.`).join(" ");
}

function describeCount({ count, gap }: Refreshed): string {
  const number = count.toLocaleString("en");
  if (!gap) return number;
  return count === 0 ? REASONS[gap] : `${number}, perhaps not all (${REASONS[gap]})`;
}

const STORAGE_REPORTS = {
  checking: "",
  kept: "This browser has agreed to keep your tabs when its disk runs low.",
  unprotected: "This browser may clear your tabs when its disk runs low.",
  refused: "This browser did not agree to keep your tabs. It may once you bookmark the page or use it more.",
};

function StorageSection({ onExport }: { onExport: () => void }): VNode {
  const [state, setState] = useState<keyof typeof STORAGE_REPORTS>("checking");
  useEffect(() => void checkPersistence().then((isKept) => setState(isKept ? "kept" : "unprotected")), []);

  async function ask(): Promise<void> {
    setState((await requestPersistence()) ? "kept" : "refused");
  }

  return (
    <Section title="Storage">
      <div class="setting">
        <p class="field-hint" aria-live="polite">
          {STORAGE_REPORTS[state]}
        </p>
        {state !== "kept" && <Button onClick={ask}>Ask to keep them</Button>}
      </div>
      <div class="setting">
        <p class="field-hint">
          {clearsAfterSevenDays()
            ? SEVEN_DAYS_WARNING
            : "Your tabs are in this browser only. An export keeps a copy."}
        </p>
        <Button icon={Download} onClick={onExport}>
          Export a copy
        </Button>
      </div>
    </Section>
  );
}
