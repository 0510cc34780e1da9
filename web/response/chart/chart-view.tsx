import { ChartColumn } from "lucide-preact";
import type { VNode } from "preact";
import { useId, useMemo, useState } from "preact/hooks";
import { bucketTable, findAggregations, MAX_AGGREGATIONS } from "../../../core/table/buckets.ts";
import type { ResponseText } from "../../../core/table/table.ts";
import type { Reply } from "../../api/proxy.ts";
import { EmptyState } from "../../components/empty-state.tsx";
import { SortableTable } from "../table/table-view.tsx";
import { WholeReply } from "../whole-reply.tsx";
import { Plot } from "./plot.tsx";
import "./chart-view.css";

const FORMS = ["Bars", "Line", "Table"];

export function ChartView({ reply }: { reply: Reply }): VNode {
  return <WholeReply reply={reply} view={AnswerChart} />;
}

/** Choices are kept by name, so that a metric stays chosen from one aggregation to the next. */
function AnswerChart({ answer }: { answer: ResponseText }): VNode {
  const aggregations = useMemo(() => findAggregations(answer.text), [answer]);
  const [aggregationName, setAggregationName] = useState("");
  const [metricName, setMetricName] = useState("");
  const [form, setForm] = useState("Bars");
  const names = aggregations.map(({ path }) => path.join(" › "));
  const aggregation = aggregations[names.indexOf(aggregationName)] ?? aggregations[0];
  const table = useMemo(() => aggregation && bucketTable(aggregation), [aggregation]);
  const metric = table?.metrics.find(({ name }) => name === metricName) ?? table?.metrics[0];

  if (!table || !metric) {
    return (
      <EmptyState icon={ChartColumn} title="No buckets in this response">
        <p>Add a bucket aggregation, such as terms or date_histogram, that matches some documents.</p>
      </EmptyState>
    );
  }
  const metricNames = table.metrics.map(({ name }) => name);
  return (
    <div class="chart-view">
      <div class="chart-choices">
        <Choice label="Aggregation" options={names} value={aggregationName} onChange={setAggregationName} />
        {form !== "Table" && (
          <Choice label="Metric" options={metricNames} value={metricName} onChange={setMetricName} />
        )}
        <Choice label="Show as" options={FORMS} value={form} onChange={setForm} />
        {names.length === MAX_AGGREGATIONS && (
          <span>The first {MAX_AGGREGATIONS} aggregations are listed.</span>
        )}
      </div>
      {form === "Table" ? (
        <SortableTable table={table} />
      ) : (
        <Plot keys={table.keys} metric={metric} isLine={form === "Line"} />
      )}
    </div>
  );
}

interface ChoiceProps {
  label: string;
  options: string[];
  value: string;
  onChange: (value: string) => void;
}

function Choice({ label, options, value, onChange }: ChoiceProps): VNode {
  const id = useId();
  return (
    <div class="chart-choice">
      <label for={id}>{label}</label>
      <select
        id={id}
        value={options.includes(value) ? value : options[0]}
        onChange={(event) => onChange(event.currentTarget.value)}
      >
        {options.map((option) => (
          <option key={option} value={option}>
            {option}
          </option>
        ))}
      </select>
    </div>
  );
}
