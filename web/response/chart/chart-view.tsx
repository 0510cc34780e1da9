import { ChartColumn } from "lucide-preact";
import type { VNode } from "preact";
import { useId, useMemo } from "preact/hooks";
import { findAggregations, MAX_AGGREGATIONS, readBucketTable } from "../../../core/table/buckets.ts";
import { EmptyState } from "../../ui/messages.tsx";
import { type DecodedProps, DecodedView } from "../decoded-view.tsx";
import { SortableTable, TableNote } from "../table/table-view.tsx";
import { choose, type ViewProps } from "../viewing.ts";
import { Plot } from "./plot.tsx";
import "./chart-view.css";

const FORMS = ["Bars", "Line", "Table"];

export function ChartView({ viewing, outcome }: ViewProps): VNode | null {
  return outcome ? <DecodedView viewing={viewing} outcome={outcome} view={ResponseChart} /> : null;
}

/** Choices are kept by name, so that they last from one aggregation or response to the next. */
function ResponseChart({ viewing, outcome, decoded }: DecodedProps): VNode {
  const aggregations = useMemo(() => findAggregations(decoded.text), [decoded]);
  const chosen = viewing.choices.value;
  const form = chosen.chartForm ?? "Bars";
  const aggregation = aggregations.find(({ label }) => label === chosen.aggregation) ?? aggregations[0];
  const table = useMemo(() => aggregation && readBucketTable(aggregation), [aggregation]);
  const metric = table?.metrics.find(({ name }) => name === chosen.metric) ?? table?.metrics[0];

  if (!aggregation || !table || !metric) {
    return (
      <EmptyState icon={ChartColumn} title="No buckets in this response">
        <p>Add a bucket aggregation, such as terms or date_histogram, that matches some documents.</p>
      </EmptyState>
    );
  }
  return (
    <div class="chart-view pane-column">
      <div class="chart-choices">
        <Choice
          label="Aggregation"
          options={aggregations.map(({ label }) => label)}
          value={aggregation.label}
          onChange={(label) => choose(viewing, { aggregation: label })}
        />
        {form !== "Table" && (
          <Choice
            label="Metric"
            options={table.metrics.map(({ name }) => name)}
            value={metric.name}
            onChange={(name) => choose(viewing, { metric: name })}
          />
        )}
        <Choice
          label="Show as"
          options={FORMS}
          value={form}
          onChange={(chartForm) => choose(viewing, { chartForm })}
        />
        {aggregations.length === MAX_AGGREGATIONS && (
          <span>The first {MAX_AGGREGATIONS} aggregations are listed.</span>
        )}
      </div>
      {form === "Table" ? (
        <SortableTable table={table} viewing={viewing} outcome={outcome} sortName="bucketSort" />
      ) : (
        <>
          <TableNote table={table} />
          <Plot keys={table.keys} metric={metric} isLine={form === "Line"} />
        </>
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
      <select id={id} value={value} onChange={(event) => onChange(event.currentTarget.value)}>
        {options.map((option) => (
          <option key={option} value={option}>
            {option}
          </option>
        ))}
      </select>
    </div>
  );
}
