import type { VNode } from "preact";
import { goToLine } from "../editor/current.ts";
import "./line-link.css";

export function LineLink({ line }: { line: number }): VNode {
  return (
    <button type="button" class="line-link" onClick={() => goToLine(line)}>
      Line {line}
    </button>
  );
}
