import { InputError } from "@aftershock/base";
import { type EvaluateRequest, evaluate, type Fidelity, measureFidelity } from "@aftershock/inference";
import { createProcess } from "@aftershock/process";
import { formatCell, formatTable, type OutputFlags, printResult, warn } from "../output";
import { startProgress } from "../progress";
import { choosePart, loadDataFor, openModel, type ScoringFlags } from "./inputs";
import { fitVerdict, metricTable } from "./metric-table";

interface EvaluateFlags extends ScoringFlags, OutputFlags, EvaluateRequest {
  truth?: string;
  set?: Record<string, unknown>;
}

export async function run(modelPath: string, dataPath: string, flags: EvaluateFlags): Promise<void> {
  if (flags.set && !flags.truth) throw new InputError("--set gives a parameter of the process that --truth names.");
  const truth = flags.truth === undefined ? undefined : createProcess(flags.truth, flags.set);
  const model = await openModel(modelPath);
  const log = choosePart(await loadDataFor(model, dataPath, flags), flags);
  const progress = startProgress("Scoring");
  const evaluation = await evaluate(model, log, flags, { onProgress: progress.update }).finally(progress.stop);
  const { metrics, diagnostics, warnings } = evaluation;
  const fidelity = truth && measureFidelity(model, truth, log);
  for (const warning of warnings) warn(warning);

  printResult(flags, { model: model.name, ...metrics, fidelity, diagnostics, warnings }, () => {
    const table = metricTable([[model.name, metrics]], model.marks.length);
    const marks = diagnostics.marks.map(({ mark, rare, events, expectedEvents, f1, mae }) => [
      rare ? `${mark} (rare)` : mark,
      events,
      Math.round(expectedEvents),
      f1,
      mae,
    ]);
    const sections = [
      `On ${formatCell(metrics.events)} events:\n${table}`,
      marks.length > 1 && formatTable(["Mark", "Events", "Expected", "F1", "MAE"], marks),
      fidelity && fidelityTable(fidelity),
      fitVerdict(metrics),
    ];
    return sections.filter(Boolean).join("\n\n");
  });
}

function fidelityTable({ spearman, l1, relativeNll, logLikelihoodGap }: Fidelity): string {
  return formatTable(
    ["Against the true process", ""],
    [
      ["Spearman correlation of the densities", spearman],
      ["L1 distance between the densities", l1],
      ["Relative NLL", relativeNll],
      ["Log-likelihood below the truth's", logLikelihoodGap],
    ],
  );
}
