import type { VNode } from "preact";
import { RequestEditor } from "../editor/request-editor.tsx";
import { ResponsePane } from "../response/response-pane.tsx";
import { Banners } from "./banners.tsx";
import { Bar } from "./bar.tsx";
import { Notices } from "./notices.tsx";
import { Split } from "./split.tsx";
import "./app.css";

export function App(): VNode {
  return (
    <div class="app">
      <Bar />
      <Banners />
      <Split first={<RequestEditor />} second={<ResponsePane />} />
      <Notices />
    </div>
  );
}
