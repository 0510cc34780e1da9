import { useSignal } from "@preact/signals";
import { Copy, Download, FileDigit, ListFilter, Search } from "lucide-preact";
import type { VNode } from "preact";
import { useMemo, useRef } from "preact/hooks";
import { chooseFileName } from "../../core/cluster/body-format.ts";
import type { ClusterResponse } from "../api/proxy.ts";
import { activeResults, shownResult } from "../run/results.ts";
import { notify } from "../state/notices.ts";
import { Button, IconButton } from "../ui/button.tsx";
import { download } from "../ui/download.ts";
import { EmptyState } from "../ui/empty-state.tsx";
import { onDemand } from "../ui/on-demand.tsx";
import { copyBody } from "./text/copy.ts";
import {
  type BodySource,
  choose,
  findViewing,
  isJson,
  requestPath,
  type Viewing,
  type ViewProps,
} from "./viewing.ts";
import { loadText, VIEWS, type View } from "./views.ts";
import "./reply-body.css";

/** Views that load the same code share a component, so that the find bar stays from JSON to Raw. */
const components = new Map(VIEWS.map(({ load }) => [load, onDemand(load)]));

interface ReplyBodyProps {
  source?: BodySource | undefined;
  /** Missing while the body is still arriving. */
  reply?: ClusterResponse | undefined;
}

export function ReplyBody({ source, reply }: ReplyBodyProps): VNode | null {
  const result = shownResult.peek();
  if (!source || !result) return null;
  const viewing = findViewing(source, result, activeResults.peek());
  return <Views key={source} viewing={viewing} source={source} reply={reply} />;
}

function Views({ viewing, source, reply }: Omit<ViewProps, "id" | "findCount">): VNode {
  const { format, choices, binaryReason, isForcedToText } = viewing;
  const findCount = useSignal(0);
  const views = useMemo(() => VIEWS.filter(({ applies }) => applies(format, reply)), [format, reply]);
  const shown = views.find(({ id }) => id === choices.value.view) ?? VIEWS[0];
  const Shown = components.get(shown.load);

  if (binaryReason.value && !isForcedToText.value) {
    if (!reply) return <EmptyState title="Receiving the response">{null}</EmptyState>;
    return <BinaryBody viewing={viewing} reply={reply} />;
  }
  const props: ViewProps = { viewing, id: shown.id, source, reply, findCount };
  return (
    <>
      <ViewRow {...props} views={views} isText={shown.load === loadText} />
      {Shown && <Shown {...props} />}
    </>
  );
}

function downloadName(viewing: Viewing, reply: ClusterResponse): string {
  return chooseFileName(requestPath(viewing, reply), viewing.format, !reply.complete);
}

function downloadBody(viewing: Viewing, reply: ClusterResponse): void {
  const name = downloadName(viewing, reply);
  // The type keeps the browser from ever opening the bytes as a page of this site.
  download(name, reply.bytes.slice(0, undefined, "application/octet-stream"));
  if (reply.complete) return;
  notify({ kind: "info", message: `${name} holds only the start of the response, which was cut off.` });
}

/** The row above a body: its views, the filter and what can be done with it. */
function ViewRow(props: ViewProps & { views: View[]; isText: boolean }): VNode {
  const { viewing, id, reply, findCount, views, isText } = props;
  const field = useRef<HTMLInputElement>(null);
  const { filter } = viewing.choices.value;
  const canFilter = isJson(viewing.format) && id === "body";

  function clearFilter(): void {
    choose(viewing, { filter: "" });
    field.current?.focus();
  }

  return (
    <>
      <div class="view-row">
        <fieldset class="view-choice" aria-label="View">
          {views.map((view) => (
            <button
              key={view.id}
              type="button"
              class="button button-quiet"
              aria-pressed={view.id === id}
              onClick={() => choose(viewing, { view: view.id })}
            >
              {view.label(viewing.format)}
            </button>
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
        <span class="view-actions">
          {!reply && <span class="view-progress">Only the start so far</span>}
          {isText && <IconButton label="Find in response" icon={Search} onClick={() => findCount.value++} />}
          {isText && (
            <IconButton label="Copy response" icon={Copy} disabled={!reply} onClick={() => copyBody(props)} />
          )}
          <IconButton
            label="Download response"
            icon={Download}
            disabled={!reply}
            onClick={() => reply && downloadBody(viewing, reply)}
          />
        </span>
      </div>
      {canFilter && filter.trim() !== "" && filter === viewing.keptFilter && (
        <div class="view-kept-filter">
          <ListFilter size={14} aria-hidden="true" />
          <p role="status">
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

function BinaryBody({ viewing, reply }: { viewing: Viewing; reply: ClusterResponse }): VNode {
  function showText(): void {
    viewing.isForcedToText.value = true;
  }
  return (
    <EmptyState icon={FileDigit} title="This response is binary">
      <p>
        {viewing.binaryReason.value} Download it as <code>{downloadName(viewing, reply)}</code> to get the
        exact bytes.
      </p>
      <div class="form-actions">
        <Button icon={Download} variant="primary" onClick={() => downloadBody(viewing, reply)}>
          Download
        </Button>
        <Button onClick={showText}>Show as text</Button>
      </div>
    </EmptyState>
  );
}
