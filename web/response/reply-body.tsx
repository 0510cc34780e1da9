import { useSignal } from "@preact/signals";
import type { VNode } from "preact";
import { fileNameFor } from "../../core/body-format.ts";
import type { JsonStyle } from "../../core/json/writer.ts";
import type { Reply } from "../api/proxy.ts";
import { download } from "../components/download.ts";
import { EmptyState } from "../components/empty-state.tsx";
import { onDemand } from "../components/on-demand.tsx";
import { shownResult } from "../state/results.ts";
import { tripleQuotes } from "../state/settings.ts";
import { BinaryBody } from "./binary-body.tsx";
import { copyBody } from "./text/body-copy.ts";
import type { BodySource } from "./text/decoding.ts";
import { TextView } from "./text/text-view.tsx";
import { ViewRow } from "./view-row.tsx";
import { isJson, viewingOf } from "./viewing.ts";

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
