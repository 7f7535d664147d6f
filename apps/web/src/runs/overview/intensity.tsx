import * as Plot from "@observablehq/plot";
import { type ReactNode, useState } from "react";
import { Chart } from "../../charts/chart";
import { DISTINCT_SERIES, seriesColor, seriesLegend } from "../../charts/palette";
import { type TimeRange, useZoom, ZoomControls } from "../../charts/zoom";
import { SequenceField } from "../../datasets/sequence-field";
import { formatCount, formatNumber, plural } from "../../format/numbers";
import { formatEventTime, timeLabel, toAxis, unitName } from "../../format/times";
import { graphql, type ResultOf } from "../../graphql/graphql";
import { Loaded } from "../../graphql/loaded";
import { useData } from "../../graphql/use-data";
import { setParams, useParam } from "../../ui/url-state";
import type { Run } from "../run-query";

const IntensityQuery = graphql(`
  query Intensity($id: ID!, $sequence: String, $from: EventTime, $to: EventTime) {
    run(id: $id) {
      intensity(sequence: $sequence, start: $from, end: $to) {
        sequence start end times total marks byMark eventCount events { time mark } clock { unit }
      }
    }
  }
`);

type Curve = ResultOf<typeof IntensityQuery>["run"]["intensity"];

/** The height, in pixels, of each mark's row of events under the curve. */
const ROW = 7;

export function Intensity({ run, version }: { run: Run; version: NonNullable<Run["datasetVersion"]> }): ReactNode {
  const zoom = useZoom();
  const sequence = useParam("sequence") || undefined;
  const result = useData(IntensityQuery, { id: run.id, sequence, ...zoom.range }, { immutable: true });
  const [whole, setWhole] = useState<TimeRange>({ from: version.start ?? 0, to: version.end ?? 0 });
  const latest = result.fetching || zoom.range.from !== undefined ? undefined : result.data?.run.intensity;
  if (latest && (latest.start !== whole.from || latest.end !== whole.to))
    setWhole({ from: latest.start, to: latest.end });
  return (
    <Loaded result={result} height={380}>
      {({ run: { intensity: curve } }) => {
        const { marks, events, eventCount } = curve;
        const ticks =
          events.length < eventCount
            ? `${formatCount(events.length)} of the ${plural(eventCount, "event")}`
            : `the ${plural(eventCount, "event")}`;
        return (
          <Chart
            title="Intensity"
            description={`The rate at which the model expects events, given those before. The ticks are ${ticks}. Drag to zoom.`}
            controls={
              <>
                <SequenceField
                  compact
                  version={version}
                  value={sequence ?? curve.sequence}
                  onChange={(sequence) => setParams({ sequence, from: "", to: "" })}
                />
                <ZoomControls zoom={zoom} shown={{ from: curve.start, to: curve.end }} whole={whole} />
              </>
            }
            legend={marks.length > 1 ? seriesLegend(marks) : [{ label: "Intensity", color: seriesColor(0) }]}
            rows={curve.times.map((time, at) => ({
              time,
              total: curve.total[at],
              ...Object.fromEntries(marks.map((mark, place) => [`mark ${mark}`, curve.byMark[place][at]])),
            }))}
            source={result.source}
            onBrush={zoom.onBrush}
            height={270}
            plot={() => intensityPlot(curve)}
          />
        );
      }}
    </Loaded>
  );
}

/** The marks' intensities are stacked, so that the top edge is the total. */
function intensityPlot({ times, total, marks, byMark, events, start, end, clock }: Curve): Plot.PlotOptions {
  const bands = Math.min(marks.length, DISTINCT_SERIES + 1);
  const x = times.map(toAxis);
  const stacked = (count: number) =>
    count >= bands ? total : times.map((_, at) => byMark.slice(0, count).reduce((sum, rates) => sum + rates[at], 0));
  const rowOf = new Map(marks.map((mark, place) => [mark, Math.min(place, bands - 1)]));
  const title = (_: unknown, at: number) =>
    [
      formatEventTime(times[at], "second"),
      `Total: ${formatNumber(total[at])}`,
      ...(marks.length > 1
        ? marks.slice(0, DISTINCT_SERIES).map((mark, place) => `${mark}: ${formatNumber(byMark[place][at])}`)
        : []),
    ].join("\n");
  const height = 230 + bands * ROW;
  const floor = height - 38 - bands * ROW - 6;
  return {
    height,
    marginLeft: 54,
    x: { label: timeLabel(start), domain: [toAxis(start), toAxis(end)] },
    y: { label: `Events per ${unitName(clock.unit)}`, zero: true, nice: true, insetBottom: bands * ROW + 6 },
    marks: [
      Array.from({ length: bands }, (_, band) => [
        Plot.areaY(x, { x, y1: stacked(band), y2: stacked(band + 1), fill: seriesColor(band), fillOpacity: 0.7 }),
        Plot.ruleX(
          events.filter(({ mark }) => rowOf.get(mark) === band),
          {
            x: ({ time }) => toAxis(time),
            stroke: seriesColor(band),
            insetTop: floor + 4 + band * ROW - 26,
            insetBottom: (bands - band - 1) * ROW + 3,
          },
        ),
      ]),
      Plot.tip(x, Plot.pointerX({ x, y: total, title })),
    ],
  };
}
