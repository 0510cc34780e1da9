import { useSignal } from "@preact/signals";
import { Copy, Download, FileDigit, Search } from "lucide-preact";
import type { VNode } from "preact";
import { useMemo } from "preact/hooks";
import { fileNameFor } from "../../core/body-format.ts";
import type { JsonStyle } from "../../core/json/writer.ts";
import type { Reply } from "../api/proxy.ts";
import { Button, IconButton } from "../components/button.tsx";
import { download } from "../components/download.ts";
import { EmptyState } from "../components/empty-state.tsx";
import { onDemand } from "../components/on-demand.tsx";
import { shownResult } from "../state/results.ts";
import { tripleQuotes } from "../state/settings.ts";
import { copyBody } from "./text/copy.ts";
import type { BodySource } from "./text/layout.ts";
import { TextView } from "./text/text-view.tsx";
import { isJson, type Viewing, viewingOf, viewsOf } from "./viewing.ts";
import "./reply-body.css";

const TableView = onDemand(async () => (await import("./table/table-view.tsx")).TableView);
const ChartView = onDemand(async () => (await import("./chart/chart-view.tsx")).ChartView);

interface ReplyBodyProps {
  source: BodySource;
  /** Missing while the body is still arriving. */
  reply: Reply | undefined;
}

export function ReplyBody({ source, reply }: Partial<ReplyBodyProps>): VNode | null {
  return source ? <Views key={source} source={source} reply={reply} /> : null;
}

function Views({ source, reply }: ReplyBodyProps): VNode {
  const viewing = viewingOf(source);
  const { format, binaryReason, isForcedToText } = viewing;
  const findCount = useSignal(0);
  const view = viewing.view.value;
  const isLenient = isForcedToText.value;
  const isLaidOut = isJson(format) && view === "body";
  const filter = isLaidOut ? viewing.filter.value.trim() : "";
  const shownStyle: JsonStyle = tripleQuotes.value ? "triple-quoted" : "indented";
  const copiedStyle: JsonStyle = format.kind === "ndjson" ? "document-a-line" : "indented";
  const fileName = fileNameFor(reply?.request?.path ?? recordedPath(), format);

  // The type keeps the browser from ever opening the bytes as a page of this site.
  const save = (): void =>
    reply && download(fileName, reply.bytes.slice(0, undefined, "application/octet-stream"));
  const copy = (): void =>
    copyBody(source, { style: isLaidOut ? copiedStyle : undefined, filter, isLenient });

  if (binaryReason.value && !isLenient) {
    if (!reply) return <EmptyState title="Receiving the response">{null}</EmptyState>;
    const showText = (): void => {
      isForcedToText.value = true;
    };
    return (
      <BinaryBody reason={binaryReason.value} fileName={fileName} onDownload={save} onShowText={showText} />
    );
  }
  return (
    <>
      <ViewRow
        viewing={viewing}
        reply={reply}
        onFind={() => findCount.value++}
        onCopy={copy}
        onDownload={save}
      />
      {view === "table" && reply && <TableView reply={reply} />}
      {view === "chart" && reply && <ChartView reply={reply} />}
      {(view === "body" || view === "raw") && (
        <TextView
          source={source}
          style={isLaidOut ? shownStyle : undefined}
          filter={filter}
          isLenient={isLenient}
          findCount={findCount}
          onCopyAll={isLaidOut && format.kind === "ndjson" ? copy : undefined}
          onNotText={(reason) => {
            binaryReason.value = reason;
          }}
        />
      )}
    </>
  );
}

/** A recorded reply has no request, but its row names one. */
function recordedPath(): string {
  return shownResult.peek()?.title.replace(/^\S+\s*/, "") ?? "";
}

interface ViewRowProps {
  viewing: Viewing;
  /** Missing while the body is still arriving. */
  reply: Reply | undefined;
  onFind: () => void;
  onCopy: () => void;
  onDownload: () => void;
}

/** The row above a body: its views, the filter and what can be done with it. */
function ViewRow({ viewing, reply, onFind, onCopy, onDownload }: ViewRowProps): VNode {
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

interface BinaryBodyProps {
  reason: string;
  fileName: string;
  onDownload: () => void;
  onShowText: () => void;
}

function BinaryBody({ reason, fileName, onDownload, onShowText }: BinaryBodyProps): VNode {
  return (
    <EmptyState icon={FileDigit} title="This response is binary">
      <p>
        {reason} Download it as <code>{fileName}</code> to get the exact bytes.
      </p>
      <div class="form-actions">
        <Button icon={Download} variant="primary" onClick={onDownload}>
          Download
        </Button>
        <Button onClick={onShowText}>Show as text</Button>
      </div>
    </EmptyState>
  );
}
