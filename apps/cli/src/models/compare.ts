import { compareScores, type Evaluation, evaluate, hasInterval } from "@aftershock/inference";
import { formatCell, inert, type OutputFlags, printResult, warn } from "../output";
import { startProgress } from "../progress";
import { choosePart, loadDataFor, openModel, type ScoringFlags } from "./inputs";
import { metricTable } from "./metric-table";

export async function run(
  firstPath: string,
  secondPath: string,
  dataPath: string,
  flags: ScoringFlags & OutputFlags,
): Promise<void> {
  const models = [await openModel(firstPath), await openModel(secondPath)];
  const log = choosePart(await loadDataFor(models[0], dataPath, flags), flags);
  const evaluations: Evaluation[] = [];
  for (const model of models) {
    const progress = startProgress(`Scoring ${model.name}`);
    // Both must see the same spreading of ties, whatever each was trained on.
    const alike = { ...model, resolution: models[0].resolution };
    evaluations.push(await evaluate(alike, log, flags, { onProgress: progress.update }).finally(progress.stop));
  }
  const [first, second] = evaluations;
  const comparison = compareScores(first.scores, second.scores);
  for (const warning of new Set([...first.warnings, ...second.warnings])) warn(warning);

  const result = {
    ...comparison,
    interval: hasInterval(comparison) ? comparison.interval : null,
    first: { file: firstPath, model: models[0].name, metrics: first.metrics },
    second: { file: secondPath, model: models[1].name, metrics: second.metrics },
  };
  printResult(flags, result, ({ better, difference, interval, pValue, events }) => {
    const table = metricTable(
      [
        [firstPath, first.metrics],
        [secondPath, second.metrics],
      ],
      models[0].marks.length,
    );
    const verdict = better === "neither" ? "Neither is clearly better" : `${inert(result[better].file)} is better`;
    const leavesOutSpace = !comparison.includesSpace && evaluations.some(({ scores }) => scores.spaceLogLikelihood);
    const scope = leavesOutSpace ? " Positions are left out, since only one of the models scores them." : "";
    const range = interval
      ? `95% interval ${formatCell(interval.lower)} to ${formatCell(interval.upper)}`
      : "too few events for an interval";
    return (
      `On ${formatCell(events)} events:\n${table}\n\n${verdict}. The first leads by ${formatCell(difference)} nats per ` +
      `event (${range}, p = ${pValue.toFixed(4)}).${scope}`
    );
  });
}
