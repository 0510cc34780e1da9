import { EditorState } from "@codemirror/state";
import { drawSelection, EditorView, highlightSpecialChars } from "@codemirror/view";
import type { VNode } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { consoleLanguage } from "../../editor/language.ts";
import { theme } from "../../editor/theme.ts";

const extensions = [
  consoleLanguage(),
  theme,
  drawSelection(),
  highlightSpecialChars(),
  EditorView.lineWrapping,
  EditorState.readOnly.of(true),
  EditorView.contentAttributes.of({ "aria-label": "Preview", inputmode: "none", tabindex: "0" }),
];

/** A whole request, highlighted. An editor, because it draws only the lines in sight. */
export function Preview({ text }: { text: string }): VNode {
  const parent = useRef<HTMLDivElement>(null);

  useLayoutEffect(() => {
    const view = new EditorView({ doc: text, extensions, parent: parent.current ?? undefined });
    return () => view.destroy();
  }, [text]);

  return <div ref={parent} class="history-preview" />;
}
