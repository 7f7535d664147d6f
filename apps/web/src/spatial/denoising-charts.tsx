import { formatPercent, type LegendItem, seriesColor } from "@aftershock/report";
import * as Plot from "@observablehq/plot";
import type { ReactNode } from "react";
import { Chart } from "../charts/chart";
import { MapChart } from "../charts/map-chart";
import { waitAxis } from "../charts/wait-axis";
import type { QuerySource } from "../graphql/show-query";
import type { Denoising, Frame } from "./denoising-query";
import { boundsOf, extentOf, gathered, nearMeridian } from "./positions";

export interface FrameProps {
  denoising: Denoising;
  frame: Frame;
  source: QuerySource;
  children?: ReactNode;
}

const BINS = 30;
const SHOWN_PLACES = 15;

function legendOf({ observed }: Denoising, shape: LegendItem["shape"]): LegendItem[] {
  return [
    { label: "Samples", color: seriesColor(0), shape },
    ...(observed ? [{ label: "What came next", color: seriesColor(1), shape }] : []),
  ];
}

function pointsOf({ positions: [xs, ys], waits }: Frame) {
  return xs.map((x, sample) => ({ x, y: ys?.[sample] ?? 0, wait: waits[sample] }));
}

/** The axes hold the first and the last frame, so that they stand still while the samples move. */
export function PositionFrame({ denoising, frame, source, children }: FrameProps): ReactNode {
  const { frames, space, observed } = denoising;
  const geographic = space.kind === "geographic";
  const bounds = boundsOf(gathered([frames[0], frames[frames.length - 1]].flatMap(pointsOf), geographic), 0.005);
  const x = (point: { x: number }) => (geographic ? nearMeridian(point.x, (bounds.minX + bounds.maxX) / 2) : point.x);
  const truth = observed?.position ? [{ x: observed.position[0], y: observed.position[1] ?? 0 }] : [];
  const points = pointsOf(frame);
  return (
    <MapChart
      title="Positions"
      description="Each dot is one sample of the next event, on its way from pure noise."
      height={460}
      bounds={bounds}
      geographic={geographic}
      legend={legendOf(denoising, "dot")}
      rows={points}
      source={source}
      layers={() => ({
        marks: [
          Plot.dot(points, { x, y: "y", r: 2.2, fill: seriesColor(0), fillOpacity: 0.6 }),
          Plot.dot(truth, { x, y: "y", r: 6, stroke: seriesColor(1), strokeWidth: 2.5 }),
        ],
      })}
    >
      {children}
    </MapChart>
  );
}

export function PlaceFrame({ denoising, frame, source, children }: FrameProps): ReactNode {
  const { frames, space, observed } = denoising;
  const shareIn = ({ positions: [places] }: Frame, place: number) =>
    places.filter((own) => own === place).length / places.length;
  const last = frames[frames.length - 1];
  const likeliest = [...new Set(last.positions[0])]
    .sort((a, b) => shareIn(last, b) - shareIn(last, a))
    .slice(0, SHOWN_PLACES);
  const rows = likeliest.map((place) => ({ place: space.places?.[place] ?? "", share: shareIn(frame, place) }));
  return (
    <Chart
      title="Places"
      description="The share of the samples that lie nearest to each of the places that end up likeliest."
      height={60 + 22 * rows.length}
      legend={legendOf(denoising, "area")}
      rows={rows}
      source={source}
      plot={() => ({
        marginLeft: 110,
        x: {
          domain: [0, 1.2 * shareIn(last, likeliest[0])],
          label: "Share of samples",
          tickFormat: formatPercent,
          clamp: true,
        },
        y: { domain: rows.map(({ place }) => place), label: null, grid: false },
        color: { type: "identity" },
        marks: [
          Plot.barX(rows, {
            x: "share",
            y: "place",
            fill: ({ place }) => seriesColor(place === observed?.place ? 1 : 0),
          }),
        ],
      })}
    >
      {children}
    </Chart>
  );
}

export function WaitFrame({ denoising, frame, source }: FrameProps): ReactNode {
  const { frames, clock, observed } = denoising;
  const truth = observed?.wait ? [observed.wait] : [];
  const [least, most] = extentOf([
    ...extentOf(
      frames.flatMap(({ waits }) => waits),
      0.002,
    ),
    ...truth,
  ]);
  const edge = (bin: number) => least * (most / least) ** (bin / BINS);
  const histogram = ({ waits }: Frame) =>
    Array.from({ length: BINS }, (_, bin) => {
      const from = edge(bin);
      const to = edge(bin + 1);
      return { from, to, samples: waits.filter((wait) => wait >= from && wait < to).length };
    });
  const rows = histogram(frame);
  const tallest = Math.max(
    ...[frame, frames[0], frames[frames.length - 1]].flatMap(histogram).map(({ samples }) => samples),
  );
  return (
    <Chart
      title="Waits"
      description="The same samples' time until the event."
      legend={legendOf(denoising, "area")}
      rows={rows}
      source={source}
      plot={(width) => {
        const { x, axis } = waitAxis("Wait", [least, most], clock.unit, width);
        return {
          x,
          y: { domain: [0, tallest], label: "Samples" },
          marks: [
            axis,
            Plot.rectY(rows, { x1: "from", x2: "to", y: "samples", fill: seriesColor(0), insetRight: 1 }),
            Plot.ruleX(truth, { stroke: seriesColor(1), strokeWidth: 2.5 }),
          ],
        };
      }}
    />
  );
}
