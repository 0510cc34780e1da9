import { EditorView } from "@codemirror/view";
import type { VNode } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { editorView } from "../editor/current.ts";
import { followActiveTab } from "./tab-states.ts";

export function RequestEditor(): VNode {
  const parent = useRef<HTMLDivElement>(null);

  useLayoutEffect(() => {
    const view = new EditorView({ parent: parent.current ?? undefined });
    const stopFollowing = followActiveTab(view);
    editorView.value = view;
    view.focus();
    return () => {
      stopFollowing();
      view.destroy();
    };
  }, []);

  return <div ref={parent} id="request-editor" class="pane" role="tabpanel" aria-label="Editor" />;
}
