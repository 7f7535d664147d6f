import { formatCount, formatNumber, plural, seriesColor, unitName } from "@aftershock/report";
import * as Plot from "@observablehq/plot";
import { type ReactNode, useState } from "react";
import { Chart } from "../../charts/chart";
import { type MarkColors, markColors } from "../../charts/mark-colors";
import { type TimeRange, useZoom, ZoomControls } from "../../charts/zoom";
import { SequenceField } from "../../datasets/sequence-field";
import { formatEventTime, timeLabel, toAxis } from "../../format/times";
import { describeError } from "../../graphql/client";
import { graphql, type ResultOf } from "../../graphql/graphql";
import { Loaded } from "../../graphql/loaded";
import { useData } from "../../graphql/use-data";
import { Button } from "../../ui/button";
import { Card } from "../../ui/card";
import { setParams, useParam } from "../../ui/url-state";
import { useZone } from "../../zones/zone";
import type { Run } from "../run-query";

const IntensityQuery = graphql(`
  query Intensity($id: ID!, $sequence: String, $from: EventTime, $to: EventTime) {
    run(id: $id) {
      datasetVersion { marks { name count } }
      intensity(sequence: $sequence, start: $from, end: $to) {
        sequence start end times total marks byMark eventCount events { time mark } clock { unit }
      }
    }
  }
`);

type Curve = ResultOf<typeof IntensityQuery>["run"]["intensity"];

/** The height, in pixels, of each mark's row of events under the curve. */
const ROW = 8;
const CURVE_HEIGHT = 170;

export function Intensity({ run, version }: { run: Run; version: NonNullable<Run["datasetVersion"]> }): ReactNode {
  const zone = useZone();
  const zoom = useZoom();
  const sequence = useParam("sequence") || undefined;
  const result = useData(IntensityQuery, { id: run.id, sequence, ...zoom.range }, { immutable: true });
  const [whole, setWhole] = useState<TimeRange>({ from: version.start ?? 0, to: version.end ?? 0 });
  const latest = result.fetching || zoom.range.from !== undefined ? undefined : result.data?.run.intensity;
  if (latest && (latest.start !== whole.from || latest.end !== whole.to))
    setWhole({ from: latest.start, to: latest.end });
  if (result.error && (sequence || zoom.range.from !== undefined)) {
    const reset = <Button onClick={() => setParams({ sequence: "", from: "", to: "" })}>Start over</Button>;
    return <Card title="Intensity" description={describeError(result.error)} actions={reset} />;
  }
  return (
    <Loaded result={result} height={380}>
      {({ run: { intensity: curve, datasetVersion } }) => {
        const colors = markColors(datasetVersion?.marks ?? []);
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
            legend={marks.length > 1 ? colors.legend : [{ label: "Intensity", color: seriesColor(0) }]}
            rows={curve.times.map((time, at) => ({
              time,
              total: curve.total[at],
              ...Object.fromEntries(marks.map((mark, place) => [`mark ${mark}`, curve.byMark[place][at]])),
            }))}
            source={result.source}
            onBrush={zoom.onBrush}
            height={270}
            plot={() => intensityPlot(curve, colors, zone)}
          />
        );
      }}
    </Loaded>
  );
}

/** The marks' intensities are stacked, so that the top edge is the total. */
function intensityPlot(
  { times, total, marks, byMark, events, start, end, clock }: Curve,
  { legend, seriesOf }: MarkColors,
  zone: string,
): Plot.PlotOptions {
  const bands = legend.length;
  const x = times.map(toAxis);
  const bandOf = (mark: string) => Math.min(seriesOf(mark), bands - 1);
  const rates = legend.map((_, band) => {
    const members = byMark.filter((_, place) => bandOf(marks[place]) === band);
    return times.map((_, at) => members.reduce((sum, member) => sum + member[at], 0));
  });
  const stacked = (count: number) =>
    times.map((_, at) => rates.slice(0, count).reduce((sum, band) => sum + band[at], 0));
  const title = (_: unknown, at: number) =>
    [
      formatEventTime(times[at], "second", zone),
      `Total: ${formatNumber(total[at])}`,
      ...(bands > 1 ? legend.map(({ label }, band) => `${label}: ${formatNumber(rates[band][at])}`) : []),
    ].join("\n");
  const rugHeight = bands * ROW + 6;
  return {
    height: CURVE_HEIGHT + rugHeight + 64,
    marginLeft: 54,
    x: { label: timeLabel(start, zone), domain: [toAxis(start), toAxis(end)] },
    y: { label: `Events per ${unitName(clock.unit)}`, zero: true, nice: true, insetBottom: rugHeight },
    marks: [
      Array.from({ length: bands }, (_, band) => [
        Plot.areaY(x, { x, y1: stacked(band), y2: stacked(band + 1), fill: seriesColor(band), fillOpacity: 0.7 }),
        Plot.ruleX(
          events.filter(({ mark }) => bandOf(mark) === band),
          {
            x: ({ time }) => toAxis(time),
            stroke: seriesColor(band),
            insetTop: CURVE_HEIGHT + 4 + band * ROW,
            insetBottom: (bands - band - 1) * ROW + 3,
          },
        ),
      ]),
      Plot.tip(x, Plot.pointerX({ x, y: total, title })),
    ],
  };
}
