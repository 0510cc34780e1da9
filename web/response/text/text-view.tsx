import { EditorState, type Text } from "@codemirror/state";
import { EditorView } from "@codemirror/view";
import { ListFilter } from "lucide-preact";
import type { VNode } from "preact";
import { useContext, useLayoutEffect, useMemo, useRef, useState } from "preact/hooks";
import { describeError } from "../../../core/text/wording.ts";
import { NotTextError } from "../../api/body-text.ts";
import { editorEnvironment } from "../../editor/environment.ts";
import { Callout, EmptyState } from "../../ui/messages.tsx";
import { NotifyContext } from "../../ui/notices.ts";
import type { ViewProps } from "../viewing.ts";
import { bodyEditor, findKeys } from "./body-editor.ts";
import { copyBody, onCopyAll, selectionAsJson } from "./copy.ts";
import { type Direction, FindBar } from "./find-bar.tsx";
import { jsonLook } from "./json-look.ts";
import { fill, layOut, presentBody, withPlainLineEnds } from "./layout.ts";
import "./text-view.css";

const TOO_LARGE =
  "Only the start is shown and searched, because all of it is more than a page can hold. Download has the rest.";

/** How far the text has got. There is none until its first screen is in the editor. */
interface Shown {
  hasEnded: boolean;
  warning?: string;
}

/** A body in a read-only editor, which shows the first screen while the rest is still being laid out. */
export function TextView(props: ViewProps): VNode {
  const { settings, viewing, source, findCount } = props;
  const notify = useContext(NotifyContext);
  const base = [bodyEditor, editorEnvironment.of({ settings, notify })];
  const { style, filter, isLenient } = presentBody(
    props,
    settings.tripleQuotes.value ? "triple-quoted" : "indented",
  );
  const parent = useRef<HTMLDivElement>(null);
  const stepper = useRef<((direction: Direction) => void) | undefined>(undefined);
  const view = useMemo(() => new EditorView({ extensions: base }), []);
  const [shown, setShown] = useState<Shown>();

  useLayoutEffect(() => {
    parent.current?.append(view.dom);
    return () => view.destroy();
  }, [view]);

  useLayoutEffect(() => {
    const work = new AbortController();
    const { pieces, writer } = layOut(source, { style, filter, isLenient, signal: work.signal });
    const extensions = [
      base,
      findKeys(findCount, (direction) => stepper.current?.(direction)),
      // Plain text is mostly _cat tables, whose columns wrapping would break.
      writer ? [jsonLook(writer), selectionAsJson(writer.literals)] : [],
      // NDJSON is indented on the screen, but a copy of all of it has one document a line.
      writer && viewing.format.kind === "ndjson" ? onCopyAll(() => copyBody(props, notify)) : [],
    ];
    // The text before stays until this is ready, so that typing a filter does not flicker.
    let isStarted = false;
    function append(text: Text): void {
      work.signal.throwIfAborted();
      if (isStarted) view.dispatch({ changes: { from: view.state.doc.length, insert: text } });
      else {
        view.setState(EditorState.create({ doc: text, extensions }));
        view.scrollDOM.scrollTo(0, 0);
        setShown({ hasEnded: false });
      }
      isStarted = true;
    }
    setShown(undefined);
    fill(writer ? pieces : withPlainLineEnds(pieces), append).then(
      (isWhole) => setShown({ hasEnded: true, warning: isWhole ? undefined : TOO_LARGE }),
      (error) => {
        if (work.signal.aborted) return;
        if (error instanceof NotTextError) viewing.binaryReason.value = error.message;
        else
          setShown({ hasEnded: true, warning: `The browser could not read it all. ${describeError(error)}` });
      },
    );
    return () => work.abort();
  }, [view, source, style, filter, isLenient]);

  const matchesNothing = filter !== "" && shown?.hasEnded && !shown.warning && view.state.doc.length === 0;
  return (
    <>
      {findCount.value > 0 && <FindBar view={view} shown={shown} findCount={findCount} stepper={stepper} />}
      {shown?.warning && (
        <Callout tone="warning">
          <p>{shown.warning}</p>
        </Callout>
      )}
      <div class="text-view-message" aria-live="polite">
        {matchesNothing && <NoMatch filter={filter} />}
      </div>
      <div ref={parent} class="text-view" hidden={matchesNothing} aria-busy={!shown?.hasEnded} />
    </>
  );
}

function NoMatch({ filter }: { filter: string }): VNode {
  return (
    <EmptyState icon={ListFilter} title="Nothing matches this path">
      <p>
        The response has no <code>{filter}</code>. A path starts at the top, as in <code>hits.hits._id</code>.
        To look at any depth, start it with <code>**.</code> Inside a list, write a key that is a number as{" "}
        <code>["1"]</code>.
      </p>
    </EmptyState>
  );
}
