import * as Plot from "@observablehq/plot";
import type { ReactNode } from "react";
import type { BrushHandler } from "../../charts/brush";
import { Chart } from "../../charts/chart";
import { timeLabel, toAxis } from "../../format/times";
import { Select } from "../../ui/field";
import { useUrlState } from "../../ui/url-state";
import { describeEvent, describeSample, type SampledEvent, sampleRows } from "./sample";
import type { ViewProps } from "./view-query";

/** Rows beyond this many are too thin to be named. */
const MOST_NAMED_ROWS = 24;

export function EventChart({
  version,
  view,
  zone,
  colors,
  source,
  onBrush,
}: ViewProps & { onBrush: BrushHandler }): ReactNode {
  const { sample } = view;
  const sequences = [...new Set(sample.map(({ sequence }) => sequence))].sort((a, b) =>
    a.localeCompare(b, "en", { numeric: true }),
  );
  const layouts = [
    version.hasMagnitudes && "magnitude",
    version.marks.length > 1 && "mark",
    sequences.length > 1 && "sequence",
  ].filter((name) => name !== false);
  const [chosen, choose] = useUrlState("by");
  const by = layouts.includes(chosen) ? chosen : layouts.at(0);
  const common = {
    x: ({ time }: SampledEvent) => toAxis(time),
    title: (event: SampledEvent) => describeEvent(event, version, zone),
    tip: true,
  };
  const color = ({ mark }: SampledEvent) => colors.colorOf(mark);

  function plot(width: number): Plot.PlotOptions {
    const frame = {
      x: { label: timeLabel(view.start, zone), domain: [toAxis(view.start), toAxis(view.end)] },
      color: { type: "identity" as const },
    };
    if (by === "magnitude") {
      return {
        ...frame,
        y: { label: "Magnitude", nice: true },
        marks: [Plot.dot(sample, { ...common, y: "magnitude", fill: color, r: 2.2, fillOpacity: 0.75 })],
      };
    }
    const rowOf =
      by === "sequence"
        ? ({ sequence }: SampledEvent) => sequence
        : ({ mark }: SampledEvent) =>
            version.marks.length > MOST_NAMED_ROWS ? colors.legend[colors.seriesOf(mark)].label : mark;
    const markRows =
      version.marks.length > MOST_NAMED_ROWS
        ? colors.legend.map(({ label }) => label)
        : version.marks.map(({ name }) => name);
    const rows = by === "sequence" ? sequences : markRows;
    const isNamed = by !== undefined && rows.length <= MOST_NAMED_ROWS;
    const letters = Math.min(Math.max(...rows.map(({ length }) => length)), width < 500 ? 10 : 22);
    return {
      ...frame,
      height: 64 + Math.min(340, Math.max(48, 24 * rows.length)),
      marginLeft: isNamed ? Math.max(46, 14 + 7 * letters) : 46,
      y: {
        domain: rows,
        type: "band",
        label: null,
        grid: false,
        padding: isNamed ? 0.25 : 0,
        round: false,
        axis: isNamed ? "left" : null,
        tickFormat: (name: string) => (name.length > letters ? `${name.slice(0, letters - 1)}…` : name),
      },
      marks: [
        rows.length > 100
          ? Plot.dot(sample, { ...common, y: rowOf, fill: color, r: 1.5 })
          : Plot.tickX(sample, { ...common, y: rowOf, stroke: color, strokeOpacity: 0.7, tip: "xy" }),
      ],
    };
  }
  const choices = layouts.map((value) => ({ value, label: `By ${value}` }));
  return (
    <Chart
      title="Events"
      description={`${describeSample(view)}${by === "sequence" ? " Each row is a sequence." : ""}`}
      legend={version.marks.length > 1 ? colors.legend : []}
      controls={
        layouts.length > 1 && (
          <Select
            compact
            label="Arrange events"
            value={by}
            choices={choices}
            onChange={({ target }) => choose(target.value)}
          />
        )
      }
      rows={sampleRows(view)}
      empty="No events in this range"
      source={source}
      onBrush={onBrush}
      plot={plot}
    />
  );
}
