import { Copy, Download, Search } from "lucide-preact";
import type { VNode } from "preact";
import { useMemo } from "preact/hooks";
import type { Reply } from "../api/proxy.ts";
import { IconButton } from "../components/button.tsx";
import { isJson, type Viewing, viewsOf } from "./viewing.ts";
import "./view-row.css";

interface ViewRowProps {
  viewing: Viewing;
  /** Missing while the body is still arriving. */
  reply: Reply | undefined;
  onFind: () => void;
  onCopy: () => void;
  onDownload: () => void;
}

/** The row above a body: its views, the filter and what can be done with it. */
export function ViewRow({ viewing, reply, onFind, onCopy, onDownload }: ViewRowProps): VNode {
  const { format, view, filter } = viewing;
  const views = useMemo(() => viewsOf(format, reply), [format, reply]);
  const showsText = view.value === "body" || view.value === "raw";
  return (
    <div class="view-row">
      <fieldset class="view-choice" aria-label="View">
        {views.map(([name, label]) => (
          <button
            key={name}
            type="button"
            class="button button-quiet"
            aria-pressed={view.value === name}
            onClick={() => {
              view.value = name;
            }}
          >
            {label}
          </button>
        ))}
      </fieldset>
      {isJson(format) && view.value === "body" && (
        <input
          type="search"
          class="view-filter"
          aria-label="Filter by path"
          placeholder="Filter by path"
          title="Such as hits.hits._source.name, hits.hits.0, **.count or -_shards"
          autocomplete="off"
          autocapitalize="off"
          spellcheck={false}
          value={filter.value}
          onInput={({ currentTarget }) => {
            filter.value = currentTarget.value;
          }}
        />
      )}
      <span class="view-actions">
        {!reply && <span class="view-progress">Only the start so far</span>}
        {showsText && <IconButton label="Find in response" icon={Search} onClick={onFind} />}
        {showsText && <IconButton label="Copy response" icon={Copy} disabled={!reply} onClick={onCopy} />}
        <IconButton label="Download response" icon={Download} disabled={!reply} onClick={onDownload} />
      </span>
    </div>
  );
}
