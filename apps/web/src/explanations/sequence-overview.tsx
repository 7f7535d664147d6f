import { addWait, plural, REFERENCE_COLOR } from "@aftershock/report";
import * as Plot from "@observablehq/plot";
import type { ReactNode } from "react";
import { PlotView } from "../charts/plot-view";
import type { Zoom } from "../charts/zoom";
import { formatEventTime, toAxis } from "../format/times";
import { graphql } from "../graphql/graphql";
import { Loaded } from "../graphql/loaded";
import { useData } from "../graphql/use-data";
import { useZone } from "../zones/zone";
import type { Explanation } from "./queries";

const OverviewQuery = graphql(`
  query SequenceOverview($id: ID!, $sequence: String) {
    datasetVersion(id: $id) { id view(sequence: $sequence, maxEvents: 1) { rate { start width counts } } }
  }
`);

const HEIGHT = 64;

/** The whole sequence as a strip of counts, with the explained range marked. Dragging on it moves the range. */
export function SequenceOverview(props: { versionId: string; explanation: Explanation; zoom: Zoom }): ReactNode {
  const zone = useZone();
  const { sequence, sequenceEvents, sequenceStart, sequenceEnd, start, end, events, isNarrowed, clock } =
    props.explanation;
  const result = useData(OverviewQuery, { id: props.versionId, sequence }, { immutable: true });
  return (
    <div className="border-t pt-3">
      <p className="text-muted text-xs">
        The whole sequence, {plural(sequenceEvents, "event")}. Drag here to explain another stretch.
        {isNarrowed && ` The range above is cut short after ${plural(events.length, "event")}.`}
      </p>
      <Loaded result={result} height={HEIGHT}>
        {({ datasetVersion }) => {
          const { rate } = datasetVersion.view;
          const edge = (bin: number) => addWait(rate.start, bin * rate.width, clock.unit);
          const bins = rate.counts[0].map((_, bin) => ({
            from: edge(bin),
            to: edge(bin + 1),
            count: rate.counts.reduce((sum, counts) => sum + counts[bin], 0),
          }));
          type Bin = (typeof bins)[number];
          const x1 = (bin: Bin) => toAxis(bin.from);
          const x2 = (bin: Bin) => toAxis(bin.to);
          const describe = ({ from, count }: Bin) =>
            `${plural(count, "event")} from ${formatEventTime(from, "minute", zone)}`;
          return (
            <PlotView
              label="The whole sequence"
              height={HEIGHT}
              onBrush={props.zoom.onBrush}
              plot={() => ({
                marginTop: 4,
                marginBottom: 28,
                x: { domain: [sequenceStart, sequenceEnd].map(toAxis), label: null },
                y: { axis: null, grid: false },
                marks: [
                  Plot.rectY(bins, { x1, x2, y: "count", fill: REFERENCE_COLOR, fillOpacity: 0.5 }),
                  Plot.rect([0], {
                    x1: [toAxis(start)],
                    x2: [toAxis(end)],
                    fill: "var(--accent)",
                    fillOpacity: 0.15,
                    stroke: "var(--accent)",
                    inset: -0.5,
                  }),
                  Plot.tip(bins, Plot.pointerX({ x1, x2, title: describe })),
                ],
              })}
            />
          );
        }}
      </Loaded>
    </div>
  );
}
