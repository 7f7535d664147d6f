import type { EventSequence } from "@aftershock/events";
import type { ModelSpec, NextEvents, Scaling } from "@aftershock/process";
import type { Steps } from "../network";
import { type InputCoder, inputCoderOf } from "./inputs";

/** The steps [from, to) of a sequence. */
export interface Run {
  sequence: EventSequence;
  from: number;
  to: number;
}

/** The shortest wait that a network is shown, in mean gaps, so that its logarithm is finite. */
export const SHORTEST_WAIT = 1e-12;
/** In standard deviations. A gap far outside the training range must not saturate the encoder. */
const LOG_GAP_LIMIT = 6;

/** The steps before a sequence's first event: 1 for the opening of its window, if it has one. */
export function openingSteps({ window }: EventSequence): 0 | 1 {
  return window?.start === undefined ? 0 : 1;
}

/** When a step happens, in the data's units. A window that opens after its history does so with the first event. */
export function stepTime(sequence: EventSequence, step: number): number {
  const { times, window } = sequence;
  if (window?.start === undefined) return times[step];
  return step > 0 ? times[step - 1] : Math.min(window.start, times[0] ?? window.start);
}

/** Lays runs side by side. Gaps are taken in float64, so Unix-scale times lose nothing. */
export function gatherSteps(runs: Run[], spec: ModelSpec<unknown>): Steps {
  const length = runs.reduce((longest, { from, to }) => Math.max(longest, to - from), 1);
  const steps = emptySteps(runs.length, length);
  steps.runs = runs;
  const { meanGap } = spec.scaling;
  for (const [index, { sequence, from, to }] of runs.entries()) {
    const opening = openingSteps(sequence);
    const origin = stepTime(sequence, 0);
    steps.origins[index] = origin;
    let previous = stepTime(sequence, Math.max(from - 1, 0));
    for (let step = from, row = index * length; step < to; step++, row++) {
      const time = stepTime(sequence, step);
      steps.marks[row] = step < opening ? spec.marks.length : sequence.marks[step - opening];
      steps.times[row] = (time - origin) / meanGap;
      if (step > 0) setGap(steps, row, (time - previous) / meanGap, spec.scaling);
      previous = time;
    }
  }
  const gather = (column: (sequence: EventSequence) => Float64Array | undefined) => gatherColumn(runs, length, column);
  if (spec.space) {
    steps.positions = Array.from({ length: spec.space.dimensions }, (_, axis) => gather((s) => s.positions?.[axis]));
  }
  if (runs.some(({ sequence }) => sequence.magnitudes)) steps.magnitudes = gather((s) => s.magnitudes);
  const coder = inputCoderOf(spec);
  if (coder) steps.inputs = gatherInputs(runs, length, coder);
  return steps;
}

function gatherInputs(runs: Run[], length: number, coder: InputCoder): Float32Array {
  const inputs = new Float32Array(runs.length * length * coder.width);
  for (const [index, { sequence, from, to }] of runs.entries()) {
    const attributesOf = coder.readerOf(sequence);
    const opening = openingSteps(sequence);
    for (let step = from; step < to; step++) {
      const time = stepTime(sequence, step) - (sequence.movedBy?.[step - opening] ?? 0);
      coder.write(inputs, index * length + step - from, sequence.covariates, time, attributesOf(step - opening));
    }
  }
  return inputs;
}

/** One step for each path, whose last steps were at `times`, in mean gaps since `origin`. */
export function nextSteps(events: NextEvents, times: Float64Array, origin: number, scaling: Scaling): Steps {
  const steps = emptySteps(times.length, 1);
  steps.marks.set(events.marks);
  steps.origins.fill(origin);
  for (let path = 0; path < times.length; path++) {
    const gap = events.waits[path] / scaling.meanGap;
    setGap(steps, path, gap, scaling);
    steps.times[path] = times[path] + gap;
  }
  return { ...steps, positions: events.positions, magnitudes: events.magnitudes };
}

function emptySteps(batch: number, length: number): Steps {
  const rows = batch * length;
  return {
    batch,
    length,
    marks: new Int32Array(rows),
    gaps: new Float32Array(rows),
    logGaps: new Float32Array(rows),
    times: new Float64Array(rows),
    origins: new Float64Array(batch),
  };
}

function setGap(steps: Steps, row: number, gap: number, { logGapMean, logGapDeviation }: Scaling): void {
  const standard = (Math.log(Math.max(gap, SHORTEST_WAIT)) - logGapMean) / logGapDeviation;
  steps.gaps[row] = gap;
  steps.logGaps[row] = Math.max(-LOG_GAP_LIMIT, Math.min(LOG_GAP_LIMIT, standard));
}

function gatherColumn(
  runs: Run[],
  length: number,
  column: (sequence: EventSequence) => Float64Array | undefined,
): Float64Array {
  const cells = new Float64Array(runs.length * length);
  for (const [index, { sequence, from, to }] of runs.entries()) {
    const values = column(sequence);
    const opening = openingSteps(sequence);
    for (let step = from; step < to; step++) {
      cells[index * length + step - from] = values?.[step - opening] ?? Number.NaN;
    }
  }
  return cells;
}
