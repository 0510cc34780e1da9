import { type Signal, useSignal } from "@preact/signals";
import { Download, RefreshCw } from "lucide-preact";
import type { ComponentChildren, VNode } from "preact";
import { useContext, useEffect, useId, useState } from "preact/hooks";
import type { EntitySwitch, Gap } from "../../../core/assist/entities.ts";
import { Button } from "../../ui/button.tsx";
import { Dialog } from "../../ui/dialog.tsx";
import { NotifyContext, reportMissingCode } from "../../ui/notices.ts";
import { clearsAfterSevenDays, requestPersistence, SEVEN_DAYS_WARNING } from "./persistence.ts";
import { LARGEST_FONT, type Settings, SMALLEST_FONT, THEMES, type Theme } from "./settings.ts";
import "./settings-dialog.css";

/** How many names of one kind were fetched, and why some may be missing. */
interface Refreshed {
  kind: EntitySwitch;
  count: number;
  gap: Gap | undefined;
}

interface Props {
  settings: Settings;
  loadNames: () => Promise<{ refresh(): Promise<Refreshed[] | undefined> }>;
  onExport: () => void;
  onClose: () => void;
}

const KINDS: Record<EntitySwitch, string> = {
  indices: "Indices and aliases",
  fields: "Fields",
  dataStreams: "Data streams",
  templates: "Templates",
};

type Switch = [name: Exclude<keyof Settings, "theme" | "fontSize">, label: string, hint: string];

const SWITCHES = {
  appearance: [
    ["lineWrap", "Wrap long lines", "In the editor and in JSON responses."],
    ["tripleQuotes", "Triple quotes", "For multi-line strings in responses. Copy still gives valid JSON."],
  ],
  sending: [
    ["stopOnFailure", "Stop on failure", "When one of several requests fails, the rest are not sent."],
    [
      "confirmDestructive",
      "Ask before destructive requests",
      "Such as deleting an index, or deleting by query.",
    ],
    ["recordHistory", "Record history", "Keeps the requests you send in this browser."],
  ],
  names: [
    ["suggestIndices", KINDS.indices, "Suggested in paths and bodies."],
    ["suggestFields", KINDS.fields, "Fetched only for the indices that a request names."],
    ["suggestDataStreams", KINDS.dataStreams, "Also suggested wherever an index fits."],
    ["suggestTemplates", KINDS.templates, "Index, component and legacy templates."],
    [
      "pollNames",
      "Refresh every minute",
      "While this page is in view. Your own changes always refresh the names.",
    ],
  ],
  keyboard: [
    ["shortcutsEnabled", "Keyboard shortcuts", "When off, every command is still in a menu or has a button."],
  ],
} satisfies Record<string, Switch[]>;

/** Each change applies at once and is saved, so there is nothing to confirm. */
export function SettingsDialog({ settings, loadNames, onExport, onClose }: Props): VNode {
  function renderSwitch([name, label, hint]: Switch): VNode {
    return <Toggle key={name} label={label} hint={hint} setting={settings[name]} />;
  }

  return (
    <Dialog title="Settings" onClose={onClose}>
      <Section title="Appearance">
        <ThemeChoice setting={settings.theme} />
        <FontSize setting={settings.fontSize} />
        {SWITCHES.appearance.map(renderSwitch)}
      </Section>
      <Section title="Sending">{SWITCHES.sending.map(renderSwitch)}</Section>
      <Section title="Names from the cluster">
        {SWITCHES.names.map(renderSwitch)}
        <RefreshNames loadNames={loadNames} />
      </Section>
      <Section title="Keyboard">{SWITCHES.keyboard.map(renderSwitch)}</Section>
      <StorageSection onExport={onExport} />
    </Dialog>
  );
}

function Section({ title, children }: { title: string; children: ComponentChildren }): VNode {
  return (
    <section class="settings-section">
      <h3>{title}</h3>
      {children}
    </section>
  );
}

function Toggle({ label, hint, setting }: { label: string; hint: string; setting: Signal<boolean> }): VNode {
  const id = useId();
  return (
    <div class="setting">
      <div>
        <label for={id}>{label}</label>
        <p id={`${id}-hint`} class="field-hint">
          {hint}
        </p>
      </div>
      <input
        id={id}
        type="checkbox"
        class="setting-toggle"
        aria-describedby={`${id}-hint`}
        checked={setting.value}
        onChange={({ currentTarget }) => {
          setting.value = currentTarget.checked;
        }}
      />
    </div>
  );
}

const THEME_NAMES: Record<Theme, string> = { system: "System", light: "Light", dark: "Dark" };

function ThemeChoice({ setting }: { setting: Signal<Theme> }): VNode {
  function choose(theme: Theme): void {
    setting.value = theme;
  }

  return (
    <div class="setting">
      <span>Theme</span>
      <div class="setting-choice" role="radiogroup" aria-label="Theme">
        {THEMES.map((theme) => (
          <label key={theme} class={setting.value === theme ? "setting-chosen" : undefined}>
            <input
              type="radio"
              name="theme"
              checked={setting.value === theme}
              onChange={() => choose(theme)}
            />
            {THEME_NAMES[theme]}
          </label>
        ))}
      </div>
    </div>
  );
}

/** Applies each valid number as it is typed. Anything else leaves the setting as it was. */
function FontSize({ setting }: { setting: Signal<number> }): VNode {
  const id = useId();
  const [invalidText, setInvalidText] = useState<string>();
  const isInvalid = invalidText !== undefined;

  function apply({ currentTarget }: { currentTarget: HTMLInputElement }): void {
    const { valid } = currentTarget.validity;
    if (valid) setting.value = currentTarget.valueAsNumber;
    setInvalidText(valid ? undefined : currentTarget.value);
  }

  return (
    <div class="setting">
      <div>
        <label for={id}>Font size</label>
        <p id={`${id}-hint`} class={isInvalid ? "field-error" : "field-hint"}>
          A whole number of pixels from {SMALLEST_FONT} to {LARGEST_FONT}.
        </p>
      </div>
      <input
        id={id}
        type="number"
        required
        min={SMALLEST_FONT}
        max={LARGEST_FONT}
        value={invalidText ?? setting.value}
        aria-describedby={`${id}-hint`}
        aria-invalid={isInvalid}
        onInput={apply}
        onBlur={() => setInvalidText(undefined)}
      />
    </div>
  );
}

const REASONS: Record<Gap, string> = {
  forbidden: "not allowed on this host",
  not_found: "not found",
  bad_indices: "no index is named",
  too_large: "over the limit of 10 MB",
  timed_out: "the host took too long",
  failed: "no usable response",
};

function RefreshNames({ loadNames }: Pick<Props, "loadNames">): VNode {
  const notify = useContext(NotifyContext);
  const report = useSignal("");

  async function refresh(): Promise<void> {
    report.value = "Refreshing…";
    const names = await loadNames().catch(() => reportMissingCode(notify));
    report.value = names ? describeRefresh(await names.refresh()) : "";
  }

  return (
    <div class="setting">
      <p class="field-hint" role="status">
        {report.value}
      </p>
      <Button icon={RefreshCw} onClick={refresh}>
        Refresh now
      </Button>
    </div>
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
  useEffect(() => void check().catch(() => setState("unprotected")), []);

  async function check(): Promise<void> {
    setState((await navigator.storage.persisted()) ? "kept" : "unprotected");
  }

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
