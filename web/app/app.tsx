import type { VNode } from "preact";
import { Notices } from "../ui/notice-list.tsx";
import { Banners } from "./banners.tsx";
import { Bar } from "./bar.tsx";
import type { Page } from "./page.ts";
import { RequestEditor } from "./request-editor.tsx";
import { Responses } from "./responses.tsx";
import { Split } from "./split.tsx";
import "./app.css";

export function App({ page }: { page: Page }): VNode {
  return (
    <div class="app">
      <Bar page={page} />
      <Banners />
      <Split first={<RequestEditor page={page} />} second={<Responses page={page} />} />
      <Notices />
    </div>
  );
}
