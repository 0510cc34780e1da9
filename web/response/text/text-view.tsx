import { EditorState, type Text } from "@codemirror/state";
import { EditorView } from "@codemirror/view";
import type { Signal } from "@preact/signals";
import { ListFilter } from "lucide-preact";
import type { VNode } from "preact";
import { useLayoutEffect, useMemo, useRef, useState } from "preact/hooks";
import { messageOf } from "../../../core/error-message.ts";
import { Callout } from "../../components/callout.tsx";
import { EmptyState } from "../../components/empty-state.tsx";
import { bodyEditor, findKeys } from "./body-editor.ts";
import { selectionAsJson, wholeSelectionBy } from "./copy.ts";
import { type Direction, FindBar } from "./find-bar.tsx";
import { jsonLook } from "./json-look.ts";
import {
  type BodySource,
  fill,
  layOut,
  NotTextError,
  type Presentation,
  withPlainLineEnds,
} from "./layout.ts";
import "./text-view.css";

const TOO_LARGE =
  "Only the start is shown and searched, because all of it is more than a page can hold. Download has the rest.";

interface TextViewProps extends Omit<Presentation, "signal"> {
  source: BodySource;
  /** How often Find was asked for since it was last closed. */
  findCount: Signal<number>;
  /** For a body whose text on the screen is not what a copy of all of it should be. */
  onCopyAll: (() => void) | undefined;
  onNotText: (reason: string) => void;
}

/** How far the text has got. There is none until its first screen is in the editor. */
interface Shown {
  hasEnded: boolean;
  problem?: string;
}

/** A body in a read-only editor, which shows the first screen while the rest is still being laid out. */
export function TextView(props: TextViewProps): VNode {
  const { source, style, filter, isLenient, findCount, onCopyAll, onNotText } = props;
  const parent = useRef<HTMLDivElement>(null);
  const stepper = useRef<((direction: Direction) => void) | undefined>(undefined);
  const view = useMemo(() => new EditorView({ extensions: bodyEditor }), []);
  const [shown, setShown] = useState<Shown>();

  useLayoutEffect(() => {
    parent.current?.append(view.dom);
    return () => view.destroy();
  }, [view]);

  useLayoutEffect(() => {
    const work = new AbortController();
    const { pieces, writer } = layOut(source, { style, filter, isLenient, signal: work.signal });
    const extensions = [
      bodyEditor,
      findKeys(findCount, (direction) => stepper.current?.(direction)),
      // Plain text is mostly _cat tables, whose columns wrapping would break.
      writer ? [jsonLook(writer), selectionAsJson(writer.literals)] : [],
      onCopyAll ? wholeSelectionBy(onCopyAll) : [],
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
      (isWhole) => setShown({ hasEnded: true, problem: isWhole ? undefined : TOO_LARGE }),
      (error) => {
        if (work.signal.aborted) return;
        if (error instanceof NotTextError) return onNotText(error.message);
        setShown({ hasEnded: true, problem: `The browser could not read it all. ${messageOf(error)}` });
      },
    );
    return () => work.abort();
  }, [view, source, style, filter, isLenient]);

  function closeFind(): void {
    findCount.value = 0;
    view.focus();
  }

  const matchesNothing = filter !== "" && shown?.hasEnded && !shown.problem && view.state.doc.length === 0;
  return (
    <>
      {findCount.value > 0 && (
        <FindBar
          view={view}
          shown={shown}
          findCount={findCount.value}
          stepper={stepper}
          onClose={closeFind}
        />
      )}
      {shown?.problem && (
        <Callout tone="warning">
          <p>{shown.problem}</p>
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
        To look at any depth, start it with <code>**.</code>
      </p>
    </EmptyState>
  );
}
