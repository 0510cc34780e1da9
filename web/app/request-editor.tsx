import { EditorView } from "@codemirror/view";
import type { VNode } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { editorView } from "../editor/current.ts";
import type { EditorHandle } from "../editor/handle.ts";
import type { Page } from "./page.ts";
import { followActiveTab } from "./tab-states.ts";

export function RequestEditor({ page }: { page?: Page & { editor?: EditorHandle } }): VNode {
  const parent = useRef<HTMLDivElement>(null);

  useLayoutEffect(() => {
    const view = new EditorView({ parent: parent.current ?? undefined });
    const stopFollowing = followActiveTab(view);
    editorView.value = view;
    if (page?.editor) page.editor.view.value = view;
    view.focus();
    return () => {
      stopFollowing();
      view.destroy();
    };
  }, [page]);

  return <div ref={parent} id="request-editor" class="pane" role="tabpanel" aria-label="Editor" />;
}
