import { type Client, graphql } from "@aftershock/client";
import type { FitAnswer } from "@aftershock/questions/fit/schema";
import { scoreViews } from "@aftershock/questions/fit/views";
import { renderText } from "@aftershock/report";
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
  const { metrics = {}, baseline, marks, parameters, candidates }: Partial<FitAnswer> = report ?? {};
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
    const scores = report ? renderText(scoreViews(report as FitAnswer)) : "";
    return [formatTable([], facts), scores].filter(Boolean).join("\n\n");
  });
}
