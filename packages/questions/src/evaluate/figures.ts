import { type Axis, type FigureView, formatScore, type Layer } from "@aftershock/report";
import type { DiagnosticsResult, MetricsResult } from "./metrics";

const HEIGHT = 280;
/** The 95% quantile of the Kolmogorov distribution. */
const KS_CRITICAL_VALUE = 1.358;
const BAND = { label: "95% band", color: "reference" } as const;
const TRUE_MODEL = { label: "A true model", color: "reference", dashed: true } as const;

export function qqFigure(qq: DiagnosticsResult["qq"]): FigureView {
  const end = Math.max(...qq.map(({ expected }) => expected));
  const top = 1.05 * Math.max(end, ...qq.map(({ observed }) => observed));
  const outside = qq.filter(({ observed, lower, upper }) => observed < lower || observed > (upper ?? Infinity));
  return {
    kind: "figure",
    id: "qq",
    title: "QQ plot",
    description:
      "Each gap is rescaled by the intensity over it. Under a true model the results are exponential, and follow the line.",
    alt: `Rescaled gaps against exponential quantiles: ${outside.length} of ${qq.length} lie outside the 95% band.`,
    height: HEIGHT,
    x: { label: "Exponential quantile", zero: true },
    y: { label: "Rescaled gap", domain: [0, top] },
    layers: [
      {
        type: "band",
        ...BAND,
        points: qq.map(({ expected, lower, upper }) => ({ x: expected, low: lower, high: upper })),
      },
      diagonal(end),
      {
        type: "points",
        label: "This model",
        points: qq.map(({ expected, observed }) => ({ x: expected, y: observed })),
      },
    ],
    data: qq.map(({ expected, observed, lower, upper }) => ({ expected, observed, lower, upper })),
  };
}

/** The QQ plot's points as probabilities, less the diagonal, where the KS statistic is the largest departure. */
export function ksFigure(qq: DiagnosticsResult["qq"], { events, ksStatistic }: MetricsResult): FigureView {
  const data = qq.map(({ expected, observed }) => ({
    level: -Math.expm1(-expected),
    departure: Math.exp(-expected) - Math.exp(-observed),
  }));
  const bound = KS_CRITICAL_VALUE / Math.sqrt(events);
  const reach = 1.15 * Math.max(bound, ...data.map(({ departure }) => Math.abs(departure)));
  return {
    kind: "figure",
    id: "ks",
    title: "KS plot",
    description:
      "The same gaps as probabilities. Above zero they are longer than the model expects; outside the band the test rejects it.",
    alt: `The largest departure is ${formatScore(ksStatistic)}, and the 95% band reaches ${formatScore(bound)}.`,
    height: HEIGHT,
    x: shareAxis("Quantile"),
    y: { label: "Observed minus expected probability", domain: [-reach, reach] },
    layers: [
      { type: "band", ...BAND, points: [0, 1].map((x) => ({ x, low: -bound, high: bound })) },
      { type: "line", ...TRUE_MODEL, points: [0, 1].map((x) => ({ x, y: 0 })) },
      { type: "line", label: "This model", points: data.map(({ level, departure }) => ({ x: level, y: departure })) },
    ],
    data,
  };
}

export function timeCalibrationFigure({ timeCalibration }: DiagnosticsResult, { pce }: MetricsResult): FigureView {
  const points = timeCalibration.map(({ level, observed }) => ({ x: level, y: observed }));
  return {
    kind: "figure",
    id: "time-calibration",
    title: "Calibration of waits",
    description: `Of the waits, 80% should fall below the predicted 80% quantile, and so on. The mean error (PCE) is ${formatScore(pce)}.`,
    alt: "The share of waits below each predicted quantile, against its level.",
    height: HEIGHT,
    x: shareAxis("Predicted quantile"),
    y: shareAxis("Waits below it"),
    layers: [diagonal(1), { type: "points", label: "This model", points }],
    data: timeCalibration,
  };
}

export function markCalibrationFigure({ markCalibration }: DiagnosticsResult, { ece }: MetricsResult): FigureView {
  const points = markCalibration.map(({ confidence, accuracy }) => ({ x: confidence, y: accuracy }));
  const chance = markCalibration.map(({ confidence, events }) => {
    const reach = 1.96 * Math.sqrt(Math.max(0, confidence * (1 - confidence)) / events);
    return { x: confidence, low: Math.max(0, confidence - reach), high: Math.min(1, confidence + reach) };
  });
  return {
    kind: "figure",
    id: "mark-calibration",
    title: "Calibration of marks",
    description: `A mark that is given 80% should be right 80% of the time. Where events are few, chance allows more. The mean error (ECE) is ${formatScore(ece)}.`,
    alt: "How often the likeliest mark was right, against the probability that it was given.",
    height: HEIGHT,
    x: shareAxis("Probability given to the likeliest mark"),
    y: shareAxis("How often it was right"),
    layers: [
      { type: "whiskers", label: "Range of chance", color: "reference", points: chance },
      diagonal(1),
      { type: "points", label: "This model", points },
    ],
    data: markCalibration,
  };
}

function diagonal(end: number): Layer {
  return { type: "line", ...TRUE_MODEL, points: [0, end].map((x) => ({ x, y: x })) };
}

function shareAxis(label: string): Axis {
  return { label, domain: [0, 1], format: { type: "percent" } };
}
