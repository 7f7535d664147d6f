import { type LegendItem, REFERENCE_COLOR, seriesColor, seriesLegend } from "@aftershock/report";
import * as Plot from "@observablehq/plot";
import { type ReactNode, useEffect, useRef } from "react";
import { Chart } from "../../charts/chart";
import { graphql, type ResultOf } from "../../graphql/graphql";
import { Loaded } from "../../graphql/loaded";
import { useData } from "../../graphql/use-data";
import { isActive } from "../../ui/badge";
import { Segments } from "../../ui/segments";
import { useUrlState } from "../../ui/url-state";
import { type CurvePoint, curvePlot } from "../curve-plot";
import type { Run } from "../run-query";

const CurveQuery = graphql(`
  query LearningCurve($id: ID!) {
    run(id: $id) {
      epochs { step epoch stage loss validationLogLikelihood }
      metrics { validation { spaceLogLikelihood } }
      baseline { validation { logLikelihood } }
    }
  }
`);

type Epoch = ResultOf<typeof CurveQuery>["run"]["epochs"][number];

interface Curves {
  points: CurvePoint[];
  legend: LegendItem[];
}

export function LearningCurve({ run }: { run: Run }): ReactNode {
  const result = useData(CurveQuery, { id: run.id });
  useRefreshOn(`${run.status} ${run.stage} ${run.epoch}`, result.refresh);
  // Maximum likelihood's loss is the training log-likelihood, negated. Another objective's has a scale of its own.
  const sharesScale = run.objective === "mle";
  const [view, setView] = useUrlState("curve", sharesScale ? "score" : "loss");
  const showsLoss = view === "loss";
  return (
    <Loaded result={result} height={340}>
      {({ run: { epochs: all, metrics, baseline } }) => {
        // A stage that only prepares the training, such as a fit of another model, is shown until that begins.
        const epochs = all.slice(
          Math.max(
            0,
            all.findIndex(({ stage }) => stage === null),
          ),
        );
        if (epochs.length === 0 && run.status === "SUCCEEDED") return null;
        const isSearch = new Set(epochs.map(({ stage }) => stage)).size > 1;
        const { points, legend } = isSearch
          ? stageCurves(epochs, showsLoss)
          : trainingCurves(epochs, showsLoss, sharesScale);
        // The baseline does not score positions, so it is no yardstick for a curve that does.
        const hasSpace = typeof metrics?.validation?.spaceLogLikelihood === "number";
        const poisson =
          showsLoss || (hasSpace && !isSearch) ? undefined : (baseline?.validation?.logLikelihood ?? undefined);
        const scored = showsLoss ? [] : epochs.filter((epoch) => epoch.validationLogLikelihood !== null);
        const best = scored
          .toSorted((a, b) => Number(b.validationLogLikelihood) - Number(a.validationLogLikelihood))
          .slice(0, 1);
        const guides = [
          Plot.ruleY(poisson === undefined ? [] : [poisson], { stroke: REFERENCE_COLOR, strokeDasharray: "4 3" }),
          Plot.dot(best, { x: "step", y: "validationLogLikelihood", r: 6, stroke: "var(--ink)", strokeWidth: 1 }),
        ];
        const label = showsLoss
          ? "Loss per event"
          : `${isSearch ? "Validation log" : "Log"}-likelihood (nats per event)`;
        return (
          <Chart
            title="Learning curve"
            description={
              showsLoss
                ? "What training minimises. Lower is better."
                : `Higher is better.${best.length > 0 ? " The ring marks the best validation score." : ""}${hasSpace && isSearch ? " Models of positions score those too, on a scale of their own." : ""}`
            }
            controls={
              <Segments
                label="Curve"
                value={view}
                onChange={setView}
                choices={{ score: "Log-likelihood", loss: "Loss" }}
              />
            }
            legend={
              poisson !== undefined
                ? [...legend, { label: "Poisson on validation", color: REFERENCE_COLOR, shape: "dashed" }]
                : legend
            }
            rows={
              points.length > 0
                ? epochs.map(({ step, epoch, stage, loss, validationLogLikelihood }) => ({
                    step,
                    epoch,
                    stage,
                    loss,
                    validationLogLikelihood,
                  }))
                : []
            }
            source={result.source}
            empty={
              isActive(run.status) ? "The curve begins after the first epoch" : "This was not recorded for the run"
            }
            height={220}
            plot={() => curvePlot(points, label, guides)}
          />
        );
      }}
    </Loaded>
  );
}

function useRefreshOn(state: string, refresh: () => void): void {
  const fetched = useRef(state);
  useEffect(() => {
    if (fetched.current !== state) refresh();
    fetched.current = state;
  }, [state, refresh]);
}

function trainingCurves(epochs: Epoch[], showsLoss: boolean, sharesScale: boolean): Curves {
  const curve = (series: string, color: string, valueAt: (epoch: Epoch) => number | null) =>
    epochs.flatMap((epoch) => {
      const value = valueAt(epoch);
      return value === null ? [] : { epoch: epoch.step, value, series, color };
    });
  const curves = [
    showsLoss || sharesScale
      ? curve("Training", seriesColor(0), ({ loss }) => (showsLoss || loss === null ? loss : -loss))
      : [],
    showsLoss ? [] : curve("Validation", seriesColor(1), (epoch) => epoch.validationLogLikelihood),
  ].filter((points) => points.length > 0);
  return {
    points: curves.flat(),
    legend: curves.map(([{ series, color }]) => ({ label: series, color, shape: "line" })),
  };
}

/** A line for each spell of one stage, coloured by the model that the stage's name begins with. */
function stageCurves(epochs: Epoch[], showsLoss: boolean): Curves {
  const models: string[] = [];
  let line = 0;
  const points = epochs.flatMap(({ step, stage, loss, validationLogLikelihood }, place) => {
    if (stage !== epochs[place - 1]?.stage) line += 1;
    const value = showsLoss ? loss : validationLogLikelihood;
    if (value === null) return [];
    const series = stage ?? "Training";
    const model = series.replace(/ \(.*/, "");
    if (!models.includes(model)) models.push(model);
    return { epoch: step, value, series, line, color: seriesColor(models.indexOf(model)) };
  });
  return { points, legend: seriesLegend(models, "line") };
}
