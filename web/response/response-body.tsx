import { useSignal } from "@preact/signals";
import { Copy, Download, FileDigit, ListFilter, Search } from "lucide-preact";
import type { VNode } from "preact";
import { useContext, useMemo, useRef } from "preact/hooks";
import type { Responded } from "../run/results.ts";
import { Button, IconButton } from "../ui/button.tsx";
import { EmptyState } from "../ui/messages.tsx";
import { type Notify, NotifyContext } from "../ui/notices.ts";
import { download } from "../ui/platform.ts";
import type { ResultProps } from "./result-list.tsx";
import { copyBody } from "./text/copy.ts";
import { TextView } from "./text/text-view.tsx";
import { choose, findViewing, isJson, nameFile, type Viewing, type ViewProps } from "./viewing.ts";
import { VIEWS, type View } from "./views.ts";
import "./response-body.css";

export function ResponseBody({ page, result }: ResultProps): VNode | null {
  const current = result.outcome.value;
  const outcome = current.state === "responded" && current.response.bytes.size > 0 ? current : undefined;
  // A large body keeps the same source after it ends, so that the view does not start again under its reader.
  const source =
    current.state === "sending" ? current.incoming : (outcome?.response.incoming ?? outcome?.response);
  if (!source) return null;
  const viewing = findViewing(page.sending.active.value, result, source);
  return <Views key={source} settings={page.settings} viewing={viewing} source={source} outcome={outcome} />;
}

function Views({ settings, viewing, source, outcome }: Omit<ViewProps, "id" | "findCount">): VNode {
  const { format, choices, binaryReason, isForcedToText } = viewing;
  const findCount = useSignal(0);
  const views = useMemo(() => VIEWS.filter(({ applies }) => applies(format, outcome)), [format, outcome]);
  const shown = views.find(({ id }) => id === choices.value.view) ?? VIEWS[0];

  if (binaryReason.value && !isForcedToText.value) {
    if (!outcome) return <EmptyState title="Receiving the response">{null}</EmptyState>;
    return <BinaryBody viewing={viewing} outcome={outcome} />;
  }
  const props: ViewProps = { settings, viewing, id: shown.id, source, outcome, findCount };
  return (
    <>
      <ViewRow {...props} views={views} isText={shown.component === TextView} />
      <shown.component {...props} />
    </>
  );
}

function nameDownload(viewing: Viewing, outcome: Responded): string {
  return nameFile(viewing, outcome, viewing.format.extension, !outcome.response.complete);
}

function downloadBody(viewing: Viewing, outcome: Responded, notify: Notify): void {
  const name = nameDownload(viewing, outcome);
  const { bytes, complete } = outcome.response;
  // The type keeps the browser from ever opening the bytes as a page of this site.
  download(name, bytes.slice(0, undefined, "application/octet-stream"));
  if (complete) return;
  notify({ kind: "info", message: `${name} holds only the start of the response, which was cut off.` });
}

/** The row above a body: its views, the filter and what can be done with it. */
function ViewRow(props: ViewProps & { views: View[]; isText: boolean }): VNode {
  const { viewing, id, outcome, findCount, views, isText } = props;
  const notify = useContext(NotifyContext);
  const field = useRef<HTMLInputElement>(null);
  const { filter } = viewing.choices.value;
  const canFilter = isJson(viewing.format) && id === "body";

  function clearFilter(): void {
    choose(viewing, { filter: "" });
    field.current?.focus();
  }

  return (
    <>
      <div class="pane-bar view-row">
        <fieldset class="view-choice" aria-label="View">
          {views.map((view) => (
            <Button
              key={view.id}
              variant="quiet"
              aria-pressed={view.id === id}
              onClick={() => choose(viewing, { view: view.id })}
            >
              {view.label(viewing.format)}
            </Button>
          ))}
        </fieldset>
        {canFilter && (
          <input
            ref={field}
            type="search"
            class="view-filter"
            aria-label="Filter by path"
            placeholder="Filter by path"
            title="Such as hits.hits._source.name, hits.hits.0, **.count or -_shards"
            autocomplete="off"
            autocapitalize="off"
            spellcheck={false}
            value={filter}
            onInput={({ currentTarget }) => choose(viewing, { filter: currentTarget.value })}
          />
        )}
        <span class="pane-bar-end">
          {!outcome && <span class="view-progress field-hint">Only the start so far</span>}
          {isText && <IconButton label="Find in response" icon={Search} onClick={() => findCount.value++} />}
          {isText && (
            <IconButton
              label="Copy response"
              icon={Copy}
              disabled={!outcome}
              onClick={() => copyBody(props, notify)}
            />
          )}
          <IconButton
            label="Download response"
            icon={Download}
            disabled={!outcome}
            onClick={() => outcome && downloadBody(viewing, outcome, notify)}
          />
        </span>
      </div>
      {canFilter && filter.trim() !== "" && filter === viewing.keptFilter && (
        <div class="pane-bar view-kept-filter">
          <ListFilter size={14} aria-hidden="true" />
          <p class="truncate" role="status">
            Still filtered by <code>{filter}</code>
          </p>
          <Button variant="quiet" onClick={clearFilter}>
            Show all
          </Button>
        </div>
      )}
    </>
  );
}

function BinaryBody({ viewing, outcome }: { viewing: Viewing; outcome: Responded }): VNode {
  const notify = useContext(NotifyContext);
  function showText(): void {
    viewing.isForcedToText.value = true;
  }
  return (
    <EmptyState icon={FileDigit} title="This response is binary">
      <p>
        {viewing.binaryReason.value} Download it as <code>{nameDownload(viewing, outcome)}</code> to get the
        exact bytes.
      </p>
      <div class="form-actions">
        <Button icon={Download} variant="primary" onClick={() => downloadBody(viewing, outcome, notify)}>
          Download
        </Button>
        <Button onClick={showText}>Show as text</Button>
      </div>
    </EmptyState>
  );
}
