import { type Client, graphql } from "@aftershock/client";
import type { FitSummary, Metrics } from "@aftershock/inference";
import { baselineModel } from "@aftershock/process";
import { formatCell, formatTable, type OutputFlags, printResult } from "../output";

const RunReport = graphql(`query RunReport($id: ID!) {
  run(id: $id) {
    id status epoch maxEpochs stage waitingFor error warnings name description tags model objective options seed split
    refit trainedUntil backend seconds validationLogLikelihood createdAt finishedAt dataset { id name } datasetVersion { id number } report
  }
}`);

/** Prints a run as it stands. Its metrics, marks and parameters are those that `fit` prints. */
export async function printRun(client: Client, id: string, flags: OutputFlags): Promise<void> {
  const { report, ...run } = (await client.query(RunReport, { id })).run;
  const { metrics = {}, baseline, marks, parameters, candidates }: Partial<FitSummary> = report ?? {};
  const scores = report && !flags.json ? await describeScores(report as FitSummary) : "";
  printResult(flags, { ...run, metrics, baseline, marks, parameters, candidates }, () => {
    const facts = [
      ["Run", id],
      ["Name", run.name],
      ["Model", `${run.model} by ${run.objective}, seed ${run.seed}`],
      ["Status", [run.status, run.error ?? run.waitingFor ?? run.stage].filter(Boolean).join(": ")],
      ["Epoch", formatCell(run.epoch) + (run.maxEpochs ? ` of at most ${formatCell(run.maxEpochs)}` : "")],
      ...(run.trainedUntil === null ? [] : [["Trained until", String(run.trainedUntil)]]),
      ...run.warnings.map((warning) => ["Warning", warning]),
    ];
    return [formatTable([], facts), scores].filter(Boolean).join("\n\n");
  });
}

async function describeScores({ model, marks, metrics, baseline, refit }: FitSummary): Promise<string> {
  const { fitVerdict, metricTable } = await import("../models/metric-table");
  const part = metrics.test ? "test" : "validation";
  const own = metrics[part];
  const poisson = baseline[part];
  if (!own) return "";
  const columns: [string, Metrics][] = [[model, own]];
  const baselineName = baselineModel().name;
  if (poisson && model !== baselineName) columns.push([baselineName, poisson]);
  return `On ${formatCell(own.events)} ${part} events${refit ? ", before the refit" : ""}:\n${metricTable(columns, marks.length)}\n\n${fitVerdict(own)}`;
}
