import { readFile, rm } from "node:fs/promises";
import { InputError } from "@aftershock/base";
import { describeTime } from "@aftershock/events";
import type { FittedModel } from "@aftershock/inference";
import {
  type Candidate,
  type FitHooks,
  type FitSummary,
  fit,
  resolveFitRequest,
  saveModel,
} from "@aftershock/inference";
import { baselineModel } from "@aftershock/process";
import { type DataFlags, loadData } from "../data/data-flags";
import { formatCell, formatTable, inert, type OutputFlags, printResult, warn } from "../output";
import { checkWritable, replaceFile } from "../output-file";
import { type Progress, startProgress } from "../progress";
import { openModel } from "./inputs";
import { fitVerdict, metricTable } from "./metric-table";

interface FitFlags extends DataFlags, OutputFlags {
  model?: string;
  objective?: string;
  set?: Record<string, unknown>;
  seed?: number;
  split?: string;
  refit?: boolean;
  out?: string;
  checkpoint?: string;
  warmStart?: string;
  rareThreshold?: number;
  waitCut?: number;
}

const CHECKPOINT_MILLISECONDS = 2000;
const LONGEST_PARAMETER = 100;

export async function run(path: string, flags: FitFlags): Promise<void> {
  const { objective, seed, split, refit, rareThreshold, waitCut, out, checkpoint } = flags;
  const warmStart = flags.warmStart === undefined ? undefined : await openModel(flags.warmStart);
  const request = resolveFitRequest({ model: flags.model ?? warmStart?.name, objective, seed, options: flags.set });
  for (const file of [out, checkpoint]) if (file !== undefined) await checkWritable(file, path);
  const data = await loadData(path, flags);
  const resume = checkpoint === undefined ? undefined : await readCheckpoint(checkpoint);

  const progress = startProgress(`Fitting ${request.model}`);
  const warnings: string[] = [];
  const onWarning: FitHooks["onWarning"] = (message, topic) => {
    // The reader has already said how ties are spread.
    if (topic !== "ties") warnings.push(message);
  };
  const hooks = { ...followFit(progress, checkpoint), resume, warmStart, onWarning };
  const { model, summary } = await fit(data, { ...request, split, refit, rareThreshold, waitCut }, hooks).finally(
    progress.stop,
  );
  if (out !== undefined) await replaceFile(out, saveModel(model));
  if (checkpoint !== undefined && checkpoint !== out) await rm(checkpoint, { force: true });

  for (const warning of warnings) warn(warning);
  const { scores: _, ...result } = summary;
  printResult(flags, { ...result, out }, () => describeFit(summary, describeTraining(model, summary), out));
}

function followFit(progress: Progress, file?: string): FitHooks {
  let saved = performance.now();
  return {
    onPhase: (phase) => phase === "evaluating" && progress.update(1, 1, "scoring the held-out events"),
    async onEpoch({ epoch, epochs, loss, validationLogLikelihood: score, stage }, checkpoint) {
      const details = [stage, `loss ${loss.toFixed(4)}`, score !== undefined && `validation ${score.toFixed(4)}`];
      progress.update(epoch, epochs, details.filter(Boolean).join(", "));
      if (file === undefined || !checkpoint || performance.now() - saved < CHECKPOINT_MILLISECONDS) return;
      await replaceFile(file, checkpoint());
      saved = performance.now();
    },
  };
}

/** The file is deleted when the fit ends, so one that is not a checkpoint must never be taken for one. */
async function readCheckpoint(file: string): Promise<Uint8Array | undefined> {
  const bytes = await readFile(file).catch(() => undefined);
  if (!bytes?.length) return undefined;
  if (bytes.subarray(0, 100).includes('"aftershock-checkpoint"')) return bytes;
  throw new InputError(`${file} exists and is not a checkpoint. Give --checkpoint another name.`);
}

function describeFit(summary: FitSummary, training: string, out?: string): string {
  const { model, objective, events, epochs, seconds, backend, parameters, candidates } = summary;
  const sections = [
    `Fitted ${model} to ${formatCell(events.train)} events by ${objective} in ${seconds.toFixed(1)} s ` +
      `(${epochs} ${epochs === 1 ? "epoch" : "epochs"}, ${backend}).`,
    candidates && candidateTable(candidates),
    parameters && parameterTable(parameters),
    describeScores(summary),
    training,
    out === undefined ? "Add --out FILE to keep the model." : `Wrote ${inert(out)}.`,
  ];
  return sections.filter(Boolean).join("\n\n");
}

function describeTraining({ trainedUntil, clock }: FittedModel, { refit, events }: FitSummary): string {
  const until = trainedUntil === undefined ? "" : `, up to ${describeTime(trainedUntil, clock)}`;
  if (refit) return `The model was then refitted to all ${formatCell(refit.events)} events${until}.`;
  if (events.validation + events.test === 0) return "";
  return `The model has learned from the training part alone${until}. Add --refit to learn from all events after scoring.`;
}

function describeScores({ model, marks, metrics, baseline, gain, refit }: FitSummary): string {
  const part = metrics.test ? "test" : "validation";
  const own = metrics[part];
  const poisson = baseline[part];
  const comparison = gain[part];
  if (!own || !poisson || !comparison) return "No events were held out, so there are no scores.";
  const verdict = { first: "Better than", second: "Worse than", neither: "Not clearly different from" }[
    comparison.better
  ];
  const difference = `${comparison.difference >= 0 ? "+" : ""}${comparison.difference.toFixed(4)}`;
  const baselineName = baselineModel().name;
  const table = metricTable(
    model === baselineName
      ? [[model, own]]
      : [
          [model, own],
          [baselineName, poisson],
        ],
    marks.length,
  );
  const scope = own.spaceLogLikelihood === undefined ? "" : ", without positions";
  const versus = model === baselineName ? "" : `${verdict} a Poisson process (${difference} nats per event${scope}). `;
  return `On ${formatCell(own.events)} ${part} events${refit ? ", before the refit" : ""}:\n${table}\n\n${versus}${fitVerdict(own)}`;
}

function candidateTable(candidates: Candidate[]): string {
  const rows = candidates.map(({ model, options, seed, validationLogLikelihood, outcome, weight, seconds, note }) => [
    [model, ...Object.entries(options).map(([name, value]) => `${name}=${value}`)].join(" "),
    seed,
    validationLogLikelihood,
    weight > 0 ? weight : undefined,
    Math.round(seconds),
    note ? `${outcome}: ${note}` : outcome,
  ]);
  return formatTable(["Tried", "Seed", "Validation", "Weight", "Seconds", "Outcome"], rows);
}

function parameterTable(parameters: Record<string, unknown>): string {
  const short = (_: string, value: unknown): unknown =>
    typeof value === "number" ? Number(value.toPrecision(4)) : value;
  const rows = Object.entries(parameters).map(([name, value]) => {
    const text = JSON.stringify(value, short) ?? "";
    return [name, text.length > LONGEST_PARAMETER ? `${text.slice(0, LONGEST_PARAMETER)}… (all in --json)` : text];
  });
  return formatTable(["Parameter", "Value"], rows);
}
