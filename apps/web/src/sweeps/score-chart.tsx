import { formatNumber, formatScore, type LegendItem, REFERENCE_COLOR, seriesColor } from "@aftershock/report";
import { dot, type PlotOptions, type ScaleOptions } from "@observablehq/plot";
import type { ReactNode } from "react";
import { Chart } from "../charts/chart";
import { formatValue } from "../format/words";
import type { QuerySource } from "../graphql/show-query";
import { type Setting, type Sweep, settingsOf, type Trial } from "./sweep";

const KINDS = {
  best: { label: "Best", color: seriesColor(1), shape: "dot" },
  finished: { label: "Finished", color: seriesColor(0), shape: "dot" },
  unfinished: { label: "Running or stopped", color: REFERENCE_COLOR, shape: "dot" },
} satisfies Record<string, LegendItem>;

export interface ScoreChartProps {
  sweep: Sweep;
  setting: Setting;
  source: QuerySource;
}

/** Each trial's validation score against one of the things that the sweep varies. */
export function ScoreChart({ sweep, setting, source }: ScoreChartProps): ReactNode {
  const settings = settingsOf(sweep);
  const trials = sweep.trials.filter((trial) => trial.validationLogLikelihood !== null);
  const kindOf = ({ id, status }: Trial) =>
    id === sweep.best?.id ? KINDS.best : status === "SUCCEEDED" ? KINDS.finished : KINDS.unfinished;
  const describe = (trial: Trial) =>
    [
      ...settings.map(({ label, of }) => `${label}: ${formatValue(of(trial))}`),
      `Log-likelihood: ${formatScore(trial.validationLogLikelihood, 4)}`,
    ].join("\n");
  const scale: ScaleOptions = setting.values
    ? { type: "point", domain: inOrder(setting.values).map(formatValue) }
    : {
        type: setting.log ? "log" : "linear",
        inset: 12,
        ...(setting.log && { ticks: 3, tickFormat: (value: number) => formatNumber(value) }),
      };
  const plot = (): PlotOptions => ({
    marginLeft: 56,
    x: { label: setting.label, ...scale },
    y: { label: "Validation log-likelihood per event (nats)", inset: 8, nice: true },
    marks: [
      dot(trials, {
        x: (trial) => (setting.values ? formatValue(setting.of(trial)) : setting.of(trial)),
        y: "validationLogLikelihood",
        fill: (trial) => kindOf(trial).color,
        fillOpacity: 0.85,
        r: 5,
        sort: (trial: Trial) => Number(kindOf(trial) === KINDS.best),
        title: describe,
        tip: true,
      }),
    ],
  });
  const rows = trials.map((trial) => ({
    run: trial.id,
    status: trial.status,
    ...Object.fromEntries(settings.map(({ name, of }) => [name, formatValue(of(trial))])),
    validationLogLikelihood: trial.validationLogLikelihood,
  }));
  const legend = Object.values(KINDS).filter((kind) => trials.some((trial) => kindOf(trial) === kind));
  return (
    <Chart
      title={`Score by ${setting.label.toLowerCase()}`}
      empty="No trial has a validation score yet"
      {...{ plot, rows, legend, source }}
    />
  );
}

function inOrder(values: readonly unknown[]): readonly unknown[] {
  return values.every((value) => typeof value === "number") ? [...values].sort((a, b) => a - b) : values;
}
