import { useSignal } from "@preact/signals";
import { RefreshCw } from "lucide-preact";
import type { VNode } from "preact";
import type { EntitySwitch, Gap } from "../../../core/assist/names/entities.ts";
import * as settings from "../../state/settings.ts";
import { Button } from "../../ui/button.tsx";
import { type Refreshed, refreshNames } from "../names/live.ts";
import { Section, Toggle } from "./fields.tsx";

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
  failed: "no usable answer",
};

export function LiveNamesSection(): VNode {
  const report = useSignal("");

  async function refresh(): Promise<void> {
    report.value = "Refreshing…";
    report.value = reportOn(await refreshNames());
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

function reportOn(refreshed: Refreshed[] | undefined): string {
  if (!refreshed) return "There is no host yet. Try again once one is connected.";
  if (refreshed.length === 0) return "Nothing to fetch. Switch a kind of name on first.";
  return refreshed.map((one) => `${KINDS[one.kind]}: ${outcomeOf(one)}.`).join(" ");
}

function outcomeOf({ count, gap }: Refreshed): string {
  const number = count.toLocaleString("en");
  if (!gap) return number;
  return count === 0 ? REASONS[gap] : `${number}, perhaps not all (${REASONS[gap]})`;
}
