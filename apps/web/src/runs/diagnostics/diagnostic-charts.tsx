import { qqFigure } from "@aftershock/questions/evaluate/views";
import * as Plot from "@observablehq/plot";
import type { ReactNode } from "react";
import { Chart } from "../../charts/chart";
import { type LegendItem, REFERENCE_COLOR, seriesColor } from "../../charts/palette";
import { formatPercent, formatScore, plural } from "../../format/numbers";
import type { QuerySource } from "../../graphql/show-query";
import { FigureCard } from "../../views/figure-card";
import type { Diagnostics } from "./diagnostics-query";

export interface ChecksProps {
  diagnostics: Diagnostics;
  source: QuerySource;
}

const SHARE_AXIS = { domain: [0, 1], tickFormat: "%" };
const MODEL = seriesColor(0);
const BAND_LEGEND: LegendItem = { label: "95% band", color: REFERENCE_COLOR, opacity: 0.18 };
const LEGEND: LegendItem[] = [
  { label: "This model", color: MODEL, shape: "dot" },
  { label: "A true model", color: REFERENCE_COLOR, shape: "dashed" },
];
const HEIGHT = 280;
const DASHED = { stroke: REFERENCE_COLOR, strokeDasharray: "4 3" };

function diagonal(end: number): Plot.Markish {
  return Plot.line([0, end], { x: Plot.identity, y: Plot.identity, ...DASHED });
}

export function QqChart({ diagnostics: { qq }, source }: ChecksProps): ReactNode {
  return <FigureCard figure={qqFigure(qq)} source={source} />;
}

/** The QQ plot's points as probabilities, less the diagonal, where the KS statistic is the largest departure. */
export function KsChart({ diagnostics: { qq, events }, source }: ChecksProps): ReactNode {
  const rows = qq.map(({ expected, observed }) => ({
    level: -Math.expm1(-expected),
    departure: Math.exp(-expected) - Math.exp(-observed),
  }));
  const bound = 1.358 / Math.sqrt(events);
  const reach = 1.15 * Math.max(bound, ...rows.map(({ departure }) => Math.abs(departure)));
  return (
    <Chart
      title="KS plot"
      description="The same gaps as probabilities. Above zero they are longer than the model expects; outside the band the test rejects it."
      legend={[{ ...LEGEND[0], shape: "line" }, LEGEND[1], BAND_LEGEND]}
      rows={rows}
      source={source}
      height={HEIGHT}
      plot={() => ({
        x: { ...SHARE_AXIS, label: "Quantile" },
        y: { label: "Observed minus expected probability", domain: [-reach, reach] },
        marks: [
          Plot.areaY([0, 1], { x: Plot.identity, y1: -bound, y2: bound, fill: REFERENCE_COLOR, fillOpacity: 0.18 }),
          Plot.ruleY([0], DASHED),
          Plot.line(rows, {
            x: "level",
            y: "departure",
            stroke: MODEL,
            strokeWidth: 1.75,
            tip: true,
            title: ({ level, departure }) => `At ${formatPercent(level)}: ${formatScore(departure)}`,
          }),
        ],
      })}
    />
  );
}

export function TimeCalibrationChart({ diagnostics: { timeCalibration, pce }, source }: ChecksProps): ReactNode {
  return (
    <Chart
      title="Calibration of waits"
      description={`Of the waits, 80% should fall below the predicted 80% quantile, and so on. The mean error (PCE) is ${formatScore(pce)}.`}
      legend={LEGEND}
      rows={timeCalibration.map(({ level, observed }) => ({ level, observed }))}
      source={source}
      height={HEIGHT}
      plot={() => ({
        x: { ...SHARE_AXIS, label: "Predicted quantile" },
        y: { ...SHARE_AXIS, label: "Waits below it" },
        marks: [
          diagonal(1),
          Plot.dot(timeCalibration, {
            x: "level",
            y: "observed",
            fill: MODEL,
            r: 2.25,
            tip: true,
            title: ({ level, observed }) =>
              `${formatPercent(observed)} of waits are below the ${formatPercent(level)} quantile`,
          }),
        ],
      })}
    />
  );
}

export function MarkCalibrationChart({ diagnostics: { markCalibration, ece }, source }: ChecksProps): ReactNode {
  return (
    <Chart
      title="Calibration of marks"
      description={`A mark that is given 80% should be right 80% of the time. Larger dots hold more events. The mean error (ECE) is ${formatScore(ece)}.`}
      legend={LEGEND}
      rows={markCalibration.map(({ confidence, accuracy, events }) => ({ confidence, accuracy, events }))}
      source={source}
      height={HEIGHT}
      plot={() => ({
        x: { ...SHARE_AXIS, label: "Probability given to the likeliest mark" },
        y: { ...SHARE_AXIS, label: "How often it was right" },
        r: { range: [2, 11] },
        marks: [
          diagonal(1),
          Plot.dot(markCalibration, {
            x: "confidence",
            y: "accuracy",
            r: "events",
            fill: MODEL,
            fillOpacity: 0.8,
            tip: true,
            title: ({ confidence, accuracy, events }) =>
              `Given ${formatPercent(confidence)}, right at ${formatPercent(accuracy)}\nof ${plural(events, "event")}`,
          }),
        ],
      })}
    />
  );
}
