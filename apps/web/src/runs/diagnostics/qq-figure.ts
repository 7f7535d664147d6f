import * as Plot from "@observablehq/plot";
import type { Figure } from "../../charts/figure";
import { type LegendItem, REFERENCE_COLOR, seriesColor } from "../../charts/palette";
import { formatNumber } from "../../format/numbers";

export const MODEL = seriesColor(0);
const BAND = `color-mix(in srgb, ${REFERENCE_COLOR} 22%, transparent)`;
export const BAND_LEGEND: LegendItem = { label: "95% band", color: BAND };
export const LEGEND: LegendItem[] = [
  { label: "This model", color: MODEL, shape: "dot" },
  { label: "A true model", color: REFERENCE_COLOR, shape: "dashed" },
];
export const HEIGHT = 280;
export const DASHED = { stroke: REFERENCE_COLOR, strokeDasharray: "4 3" };

export function diagonal(end: number): Plot.Markish {
  return Plot.line([0, end], { x: Plot.identity, y: Plot.identity, ...DASHED });
}

export function qqFigure(
  qq: readonly { expected: number; observed: number; lower: number; upper: number | null }[],
): Figure {
  const end = Math.max(...qq.map(({ expected }) => expected));
  const top = 1.05 * Math.max(end, ...qq.map(({ observed }) => observed));
  return {
    title: "QQ plot",
    description:
      "Each gap is rescaled by the intensity over it. Under a true model the results are exponential, and follow the line.",
    legend: [...LEGEND, BAND_LEGEND],
    rows: qq.map(({ expected, observed, lower, upper }) => ({ expected, observed, lower, upper })),
    height: HEIGHT,
    plot: () => ({
      x: { label: "Exponential quantile", zero: true },
      y: { label: "Rescaled gap", domain: [0, top] },
      marks: [
        Plot.areaY(qq, {
          x: "expected",
          y1: "lower",
          y2: ({ upper }) => Math.min(upper ?? top, top),
          fill: REFERENCE_COLOR,
          fillOpacity: 0.22,
        }),
        diagonal(end),
        Plot.dot(qq, {
          x: "expected",
          y: "observed",
          fill: MODEL,
          r: 2.25,
          tip: true,
          title: ({ expected, observed }) => `Expected: ${formatNumber(expected)}\nObserved: ${formatNumber(observed)}`,
        }),
      ],
    }),
  };
}
