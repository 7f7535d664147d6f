import { standardDeviation } from "@aftershock/numerics";
import { cumulativeSums } from "../searches/assignment";
import { meanGapOf } from "../segment-models/excitation-basis";
import type { Timeline } from "../timeline";

/**
 * A timeline as the transformer reads it, one trial after another. A row holds the event before the one that it
 * predicts, so that an intensity sees only earlier events. It holds gaps relative to the recent ones: an encoder that
 * knew the time, or the prevailing rate, would let one head explain every regime.
 */
export interface TransformerInput {
  /** For each row, the step that it predicts. */
  steps: Int32Array;
  /** The previous event's class, or `classCount` at the start of a trial. */
  previousClasses: Int32Array;
  /** The log of the previous event's gap less the recent mean of those logs, standardised. */
  previousGaps: Float32Array;
  /** The rows [from, to) that each row attends to: [rows, 2]. */
  spans: Int32Array;
  /** The predicted event's gap within its trial, in mean gaps. */
  gaps: Float32Array;
  classes: Int32Array;
}

/** A gap is measured against the gaps of this many attention windows before it. */
const LEVEL_WINDOWS = 2;

export function transformerInput(timeline: Timeline, attentionWindow: number): TransformerInput {
  const { size, times, classes, classCount, trials, start } = timeline;
  const steps = Int32Array.from(times.keys()).sort((a, b) => trials[a] - trials[b] || a - b);
  const opens = (row: number): boolean => row === 0 || trials[steps[row]] !== trials[steps[row - 1]];
  const meanGap = meanGapOf(timeline);
  const gaps = Float32Array.from(
    steps,
    (step, row) => (times[step] - (opens(row) ? start : times[steps[row - 1]])) / meanGap,
  );
  const logGaps = gaps.map((gap) => Math.log(gap + 1e-4));
  const sums = cumulativeSums(logGaps);
  const relativeGaps = logGaps.map((logGap, row) => {
    const first = Math.max(row + 1 - LEVEL_WINDOWS * attentionWindow, 0);
    return logGap - (sums[row + 1] - sums[first]) / (row + 1 - first);
  });
  const spread = standardDeviation(relativeGaps) + 1e-3;
  const spans = new Int32Array(2 * size);
  for (let row = 0, first = 0; row < size; row++) {
    if (opens(row)) first = row;
    spans.set([Math.max(first, row + 1 - attentionWindow), row + 1], 2 * row);
  }
  return {
    steps,
    previousClasses: steps.map((_, row) => (opens(row) ? classCount : classes[steps[row - 1]])),
    previousGaps: logGaps.map((_, row) => (opens(row) ? 0 : relativeGaps[row - 1] / spread)),
    spans,
    gaps,
    classes: steps.map((step) => classes[step]),
  };
}
