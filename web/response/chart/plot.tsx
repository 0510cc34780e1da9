import type { VNode } from "preact";
import { useMemo, useRef, useState } from "preact/hooks";
import { readSeries, selectVisiblePoints } from "../../../core/table/plot.ts";
import { type Column, cellText } from "../../../core/table/table.ts";
import { countNoun } from "../../../core/text/wording.ts";
import { useSize } from "../decoded-view.tsx";
import { createFrame, drawBars, drawDots, drawLine, type Frame } from "./frame.ts";

interface PlotProps {
  keys: Column;
  metric: Column;
  isLine: boolean;
}

export function Plot({ keys, metric, isLine }: PlotProps): VNode {
  const area = useRef<HTMLDivElement>(null);
  const size = useSize(area);
  const [pointed, setPointed] = useState<number>();
  const count = keys.cells.length;
  const active = pointed === undefined ? undefined : Math.max(0, Math.min(pointed, count - 1));

  const { frame, marks } = useMemo(() => {
    const series = readSeries(metric, keys.cells.length);
    const frame = createFrame(keys.cells.map(cellText), series, size);
    const points = selectVisiblePoints(series.values, 1 / frame.band);
    const marks = isLine ? (
      <>
        <path class="plot-line" d={drawLine(points, frame)} />
        <path class="plot-dots" d={drawDots(points, frame)} />
      </>
    ) : (
      <path class="plot-bars" d={drawBars(points, frame)} />
    );
    return { frame, marks };
  }, [keys, metric, isLine, size]);

  const title = `${metric.name} by ${keys.name}, ${countNoun(count, "bucket")}`;
  const reading = (index: number): string => {
    const cell = metric.cells[index] ?? "null";
    return `${cellText(keys.cells[index])}: ${cell === "null" ? "no value" : cellText(cell)}`;
  };

  function point(event: PointerEvent): void {
    const offset = event.clientX - (area.current?.getBoundingClientRect().left ?? 0);
    setPointed(Math.floor((offset - frame.left) / frame.band));
  }

  return (
    <div class="pane-column">
      <p class="plot-reading truncate" data-active={active !== undefined}>
        {active === undefined ? `${title}. Point at one to read it.` : reading(active)}
      </p>
      <div ref={area} class="plot-area">
        <svg
          role="img"
          aria-label={`${isLine ? "Line" : "Bar"} chart of ${title}`}
          onPointerMove={point}
          onPointerDown={point}
          onPointerLeave={({ pointerType }) => pointerType === "mouse" && setPointed(undefined)}
        >
          {active !== undefined && (
            <path
              class="plot-cursor"
              stroke-width={Math.max(frame.band, 2)}
              d={`M${frame.x(active)} ${frame.top}V${frame.bottom}`}
            />
          )}
          <Axes frame={frame} />
          {marks}
        </svg>
        {/* This invisible slider lets the arrow keys and screen readers step through the buckets. */}
        <input
          type="range"
          aria-label="Bucket"
          aria-valuetext={reading(active ?? 0)}
          max={count - 1}
          value={active ?? 0}
          onFocus={() => setPointed(active ?? 0)}
          onBlur={() => setPointed(undefined)}
          onInput={(event) => setPointed(event.currentTarget.valueAsNumber)}
        />
      </div>
    </div>
  );
}

function Axes({ frame }: { frame: Frame }): VNode {
  const { left, right, bottom, base, ticks, labels, isSlanted, x, y } = frame;
  return (
    <>
      {ticks.map(({ value, label }) => (
        <g key={value} class="plot-tick" data-zero={value === base}>
          <path d={`M${left} ${y(value)}H${right}`} />
          <text x={left - 8} y={y(value)}>
            {label}
          </text>
        </g>
      ))}
      {labels.map(({ index, text }) => (
        <text
          key={index}
          class="plot-label"
          text-anchor={isSlanted ? "end" : "middle"}
          transform={`translate(${x(index)} ${bottom + 12}) rotate(${isSlanted ? -45 : 0})`}
        >
          {text}
        </text>
      ))}
    </>
  );
}
