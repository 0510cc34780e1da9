import { standardKeymap } from "@codemirror/commands";
import { json } from "@codemirror/lang-json";
import { EditorState } from "@codemirror/state";
import { EditorView, keymap } from "@codemirror/view";
import type { VNode } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { indentJson } from "../../core/json/indent.ts";
import { HEAD_BYTES } from "../api/body.ts";
import type { Reply } from "../api/proxy.ts";
import { codeView } from "../editor/code-view.ts";
import "./reply-body.css";

function stateFor(text: string, contentType: string): EditorState {
  const isJson = contentType.includes("json");
  return EditorState.create({
    doc: isJson ? indentJson(text) : text,
    extensions: [
      EditorState.readOnly.of(true),
      EditorView.contentAttributes.of({ "aria-label": "Body", inputmode: "none" }),
      keymap.of(standardKeymap),
      codeView,
      // Plain text is mostly _cat tables, whose columns wrapping would break.
      isJson ? [json(), EditorView.lineWrapping] : [],
    ],
  });
}

export function ReplyBody({ reply }: { reply: Reply }): VNode {
  const parent = useRef<HTMLDivElement>(null);

  useLayoutEffect(() => {
    const view = new EditorView({
      state: stateFor(reply.head, reply.contentType),
      parent: parent.current ?? undefined,
    });
    if (reply.bytes.size > HEAD_BYTES) {
      reply.bytes.text().then((text) => view.setState(stateFor(text, reply.contentType)));
    }
    return () => view.destroy();
  }, [reply]);

  return <div ref={parent} class="reply-body" />;
}
