import type { FunctionComponent } from "preact";
import type { BodyFormat } from "../../core/cluster/body-format.ts";
import { mayHaveChart, mayHaveTable } from "../../core/table/detect.ts";
import type { Responded } from "../run/results.ts";
import { onDemand } from "../ui/on-demand.tsx";
import { TextView } from "./text/text-view.tsx";
import { isJson, type ViewId, type ViewProps } from "./viewing.ts";

/** One way of showing a response. */
export interface View {
  id: ViewId;
  label: (format: BodyFormat) => string;
  /** There is no outcome while the body is still arriving. */
  applies: (format: BodyFormat, outcome: Responded | undefined) => boolean;
  component: FunctionComponent<ViewProps>;
}

/** In the order of their buttons. The first applies to every response. */
export const VIEWS: readonly [View, ...View[]] = [
  { id: "body", label: ({ name }) => name, applies: () => true, component: TextView },
  { id: "raw", label: () => "Raw", applies: isJson, component: TextView },
  {
    id: "table",
    label: () => "Table",
    applies: (_, outcome) =>
      outcome !== undefined && mayHaveTable({ ...outcome.response, request: outcome.request }),
    component: onDemand(async () => (await import("./table/table-view.tsx")).TableView),
  },
  {
    id: "chart",
    label: () => "Chart",
    applies: (_, outcome) =>
      outcome !== undefined && mayHaveChart({ ...outcome.response, request: outcome.request }),
    component: onDemand(async () => (await import("./chart/chart-view.tsx")).ChartView),
  },
];
