import { InputError, pacer } from "@aftershock/base";
import type { EventLog } from "@aftershock/events";
import { sum } from "@aftershock/numerics";
import type { EpochReport, FitContext, ModelDefinition, ModelState } from "@aftershock/process";
import { scoreBlocks, scoredEvents } from "@aftershock/process";
import type { Candidate } from "../fitting/results";
import { nestArrays, nestedArrays } from "./members";
import type { Entry } from "./shortlist";

/** One candidate's progress. All but `entry`, `initial` and `terms` goes into checkpoints. */
export interface Trial {
  entry: Entry;
  initial?: ModelState;
  record: Omit<Candidate, "outcome"> & { outcome: Candidate["outcome"] | "running" };
  /** The validation score after each epoch. */
  curve: (number | null)[];
  /** Whether the time budget cut it short, or ran out before it began. */
  ranOutOfTime: boolean;
  /** A checkpoint while it is running, and the fitted state once it is finished. */
  state?: ModelState;
  /** The log-likelihood of time and mark of each validation event, then of each quiet time that ends a window. */
  terms?: Float64Array;
}

type SavedTrial = Pick<Trial, "record" | "curve" | "ranOutOfTime"> & { facts?: ModelState["facts"]; hasState: boolean };

export type SearchContext = FitContext<{ budget: number }> & { validation: EventLog };

/** Thrown through a fit to leave it at the end of an epoch. */
const PAUSE = Symbol("pause");
/** The rest of the budget is kept for choosing the mixture and scoring it. */
const TRAINING_SHARE = 0.9;
/** No one candidate may take more of the budget than this. */
const LARGEST_SHARE = 0.5;

/**
 * Runs candidates by turns within a time budget. A resumed search makes the same calls as the first time, and those
 * whose work is in the checkpoint return at once.
 */
export class Trials {
  readonly all: Trial[] = [];
  private readonly started: number;
  private readonly saved: SavedTrial[];
  private epoch: number;

  constructor(private readonly context: SearchContext) {
    const {
      trials = [],
      seconds = 0,
      epoch = 0,
    } = (context.resume?.facts ?? {}) as { trials?: SavedTrial[]; seconds?: number; epoch?: number };
    this.saved = trials;
    this.started = performance.now() - 1000 * seconds;
    this.epoch = epoch;
  }

  get secondsLeft(): number {
    return TRAINING_SHARE * this.context.spec.options.budget - (performance.now() - this.started) / 1000;
  }

  /** Whether the trial that would be added next was already begun before a checkpoint. */
  get isReplaying(): boolean {
    return this.all.length < this.saved.length;
  }

  add(entry: Entry, seed: number, initial?: ModelState): Trial {
    const { resume } = this.context;
    const saved = this.saved.at(this.all.length);
    const { definition, options } = entry;
    const fresh = {
      model: definition.name,
      options,
      seed,
      outcome: "running",
      weight: 0,
      epochs: 0,
      seconds: 0,
    } as const;
    const state =
      resume && saved?.hasState ? { arrays: nestedArrays(resume, this.all.length), facts: saved.facts } : undefined;
    const trial = {
      entry,
      initial,
      record: { ...(saved?.record ?? fresh) },
      curve: [...(saved?.curve ?? [])],
      ranOutOfTime: saved?.ranOutOfTime ?? false,
      state,
    };
    this.all.push(trial);
    return trial;
  }

  /** Trains until `epochs` are done, or to the end. When time runs out, the best epoch so far is kept. */
  async advance(trial: Trial, epochs = Infinity): Promise<void> {
    const { record } = trial;
    if (record.outcome !== "running" || record.epochs >= epochs) return;
    const began = performance.now();
    const isFirst = trial === this.all[0];
    const allowed = isFirst
      ? Infinity
      : Math.min(this.secondsLeft, LARGEST_SHARE * this.context.spec.options.budget - record.seconds);
    try {
      if (allowed > 0 && !(await this.run(trial, epochs, allowed))) return;
      if (record.outcome === "running") await this.finishEarly(trial);
    } catch (error) {
      this.context.signal?.throwIfAborted();
      if (isFirst || !(error instanceof InputError)) throw error;
      end(trial, "failed", error.message);
    } finally {
      record.seconds += (performance.now() - began) / 1000;
    }
  }

  /** Scores a finished trial on the validation data, exactly as the evaluator does. */
  async score(trial: Trial): Promise<void> {
    const { state, record } = trial;
    if (record.outcome !== "finished" || !state || trial.terms) return;
    const { spec, validation, signal } = this.context;
    const process = await trial.entry.definition.restore({ ...spec, options: optionsOf(trial) }, state);
    try {
      const scored = scoredEvents(validation);
      const terms = new Float64Array(scored.count + scored.sequences.length);
      const pace = pacer(signal);
      let inSpace: number | undefined;
      for (const block of scoreBlocks({ ...spec, process, meanGap: spec.scaling.meanGap }, scored)) {
        block.numbers.forEach((number, event) => {
          terms[number] =
            block.logTotalIntensities[event] + block.markLogLikelihoods[event] - block.compensators[event];
        });
        for (const { sequence, compensator } of block.quiet) terms[scored.count + sequence] = -compensator;
        if (block.spaceLogLikelihoods) inSpace = (inSpace ?? 0) + sum(block.spaceLogLikelihoods);
        await pace();
      }
      trial.terms = terms;
      record.validationLogLikelihood = sum(terms) / scored.count;
      if (inSpace !== undefined) record.validationSpaceLogLikelihood = inSpace / scored.count;
    } finally {
      process.dispose();
    }
  }

  /** Returns false if the trial has merely reached `epochs`, and true if it is finished or out of time. */
  private async run(trial: Trial, epochs: number, seconds: number): Promise<boolean> {
    const { record, entry } = trial;
    const deadline = performance.now() + 1000 * seconds;
    // An epoch that would overrun is not begun, and this stops one that overruns all the same.
    const overrun = new AbortController();
    const timer = seconds < Infinity ? setTimeout(() => overrun.abort(PAUSE), 1050 * seconds + 500) : undefined;
    let lastEpoch = performance.now();
    let last: EpochReport | undefined;
    try {
      trial.state = await this.fit(trial, {}, overrun.signal, async (report, checkpoint) => {
        last = report;
        const now = performance.now();
        const isLate = now + (now - lastEpoch) > deadline && report.epoch < report.epochs;
        lastEpoch = now;
        if (checkpoint && (entry.definition.neural || isLate)) {
          trial.state = checkpoint();
          record.epochs = report.epoch;
          trial.curve[report.epoch - 1] = report.validationLogLikelihood ?? null;
        }
        if (entry.definition.neural) await this.report(trial, report);
        if (checkpoint && (isLate || report.epoch >= epochs)) throw PAUSE;
      });
      Object.assign(record, { outcome: "finished", epochs: last?.epoch ?? record.epochs });
      if (last && !entry.definition.neural) await this.report(trial, last);
      return true;
    } catch (error) {
      if (error !== PAUSE) throw error;
      return record.epochs < epochs;
    } finally {
      clearTimeout(timer);
    }
  }

  /** A fit that is resumed with no epochs left to run returns the best that it had. */
  private async finishEarly(trial: Trial): Promise<void> {
    trial.ranOutOfTime = true;
    if (!trial.state) return end(trial, "skipped", "no time was left");
    const limit = trial.entry.definition.neural ? "epochs" : "iterations";
    trial.state = await this.fit(trial, { [limit]: trial.record.epochs }, undefined, () => {});
    Object.assign(trial.record, { outcome: "finished", note: "cut short by the time budget" });
  }

  private fit(
    trial: Trial,
    changes: Record<string, unknown>,
    overrun: AbortSignal | undefined,
    onEpoch: SearchContext["onEpoch"],
  ): ReturnType<ModelDefinition["fit"]> {
    const { spec, signal } = this.context;
    return trial.entry.definition.fit({
      ...this.context,
      spec: { ...spec, options: { ...optionsOf(trial), ...changes } },
      seed: trial.record.seed,
      initial: trial.initial,
      resume: trial.state,
      signal: AbortSignal.any([signal, overrun].filter((one) => one !== undefined)),
      onEpoch,
      warn: (message) => {
        trial.record.note = message;
      },
    });
  }

  /**
   * Reports progress. Each epoch of a network counts as one epoch of the search, and so does the whole fit of a
   * classical model.
   */
  private async report(trial: Trial, report: EpochReport): Promise<void> {
    const ahead = this.all
      .filter(({ record }) => record.outcome === "running")
      .map((other) => (other.entry.definition.neural ? Number(optionsOf(other).epochs) - other.record.epochs : 1));
    const { model, options, seed } = trial.record;
    const variant = Object.values(options).filter((value) => typeof value === "string");
    if (seed !== this.context.seed) variant.push(`seed ${seed}`);
    const stage = variant.length > 0 ? `${model} (${variant.join(", ")})` : model;
    this.epoch++;
    await this.context.onEpoch({ ...report, epoch: this.epoch, epochs: this.epoch + sum(ahead), stage }, () =>
      this.checkpoint(),
    );
  }

  private checkpoint(): ModelState {
    const trials = this.all.map(
      ({ record, curve, ranOutOfTime, state }): SavedTrial => ({
        record,
        curve,
        ranOutOfTime,
        facts: state?.facts,
        hasState: Boolean(state),
      }),
    );
    const seconds = (performance.now() - this.started) / 1000;
    return {
      arrays: nestArrays(this.all.map(({ state }) => state)),
      facts: structuredClone({ trials, seconds, epoch: this.epoch }),
    };
  }
}

/** All of a trial's options, defaults included. */
export function optionsOf({ entry }: Trial): Record<string, unknown> {
  return entry.definition.options.parse(entry.options);
}

/** The best validation score within the first `epochs`. */
export function bestWithin({ curve }: Trial, epochs = Infinity): number {
  return curve.slice(0, epochs).reduce<number>((best, score) => Math.max(best, score ?? -Infinity), -Infinity);
}

/** Ends a trial that will be no part of the result. */
export function end(trial: Trial, outcome: "dropped" | "skipped" | "failed", note?: string): void {
  const best = bestWithin(trial);
  Object.assign(trial.record, { outcome, note, ...(best > -Infinity && { validationLogLikelihood: best }) });
  trial.state = undefined;
}
