import { formatCount, formatScore } from "@aftershock/report";
import * as Plot from "@observablehq/plot";

export interface CurvePoint {
  epoch: number;
  value: number;
  series: string;
  color: string;
  /** Points are joined where this is the same. By default it is the series. */
  line?: string | number;
}

/** Up to this many points each get a dot, so that a curve of one epoch can be seen. */
const MOST_DOTS = 80;

/** Curves over epochs. `marks` are drawn under them. */
export function curvePlot(points: CurvePoint[], label: string, marks: Plot.Markish[] = []): Plot.PlotOptions {
  const xy = { x: "epoch", y: "value" };
  const title = ({ series, epoch, value }: CurvePoint) =>
    `${series}\nEpoch ${formatCount(epoch)}: ${formatScore(value, 4)}`;
  const last = points.reduce((most, { epoch }) => Math.max(most, epoch), 2);
  return {
    marginLeft: 54,
    x: { label: "Epoch", domain: [1, last], tickFormat: ",d", ticks: Math.min(last - 1, 6) },
    y: { label, nice: true, inset: 4, ticks: 4 },
    color: { type: "identity" },
    marks: [
      ...marks,
      Plot.line(points, {
        ...xy,
        z: (point: CurvePoint) => point.line ?? point.series,
        stroke: "color",
        strokeWidth: 1.75,
      }),
      points.length <= MOST_DOTS ? Plot.dot(points, { ...xy, fill: "color", r: 2.5 }) : null,
      Plot.tip(points, Plot.pointer({ ...xy, title })),
    ],
  };
}
