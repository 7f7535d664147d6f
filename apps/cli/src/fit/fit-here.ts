import { readFile, rm } from "node:fs/promises";
import { InputError, parseOptions } from "@aftershock/base";
import { type FitHooks, resolveFitRequest, saveModel } from "@aftershock/inference";
import { answerFit } from "@aftershock/questions/fit/run";
import { type FitAnswer, fitQuestion } from "@aftershock/questions/fit/schema";
import { loadData } from "../data/data-flags";
import { openModel } from "../models/inputs";
import { warn } from "../output";
import { replaceFile } from "../output-file";
import { type Progress, startProgress } from "../progress";
import { pathsOf } from "../questions/ask-here";
import type { Asking } from "../questions/asking";
import type { FitFlags } from "./flags";

const CHECKPOINT_MILLISECONDS = 2000;

export async function fitHere(asking: Asking<FitFlags>): Promise<FitAnswer> {
  const { flags } = asking;
  const { seed, out, checkpoint } = flags;
  const [dataPath, ...moreData] = pathsOf(asking).dataPaths;
  const warmStart = flags.warmStart === undefined ? undefined : await openModel(flags.warmStart);
  const input = parseOptions(fitQuestion.input, { model: warmStart?.name, ...asking.input }, fitQuestion.name);
  const { model: name } = resolveFitRequest({ ...input, seed });
  const data = await loadData(dataPath, { ...flags, moreData });
  const resume = checkpoint === undefined ? undefined : await readCheckpoint(checkpoint);

  const progress = startProgress(`Fitting ${name}`);
  const warnings: string[] = [];
  const onWarning: FitHooks["onWarning"] = (message, topic) => {
    // The reader has already said how ties are spread.
    if (topic !== "ties") warnings.push(message);
  };
  const hooks = { ...followFit(progress, checkpoint), resume, warmStart, onWarning };
  const { model, result } = await answerFit(data, { ...input, seed }, hooks).finally(progress.stop);
  if (out !== undefined) await replaceFile(out, saveModel(model));
  model.process.dispose();
  warmStart?.process.dispose();
  if (checkpoint !== undefined && checkpoint !== out) await rm(checkpoint, { force: true });
  for (const warning of warnings) warn(warning);
  return result;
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
