import type { Random } from "@aftershock/base";
import type { EventSequence } from "@aftershock/events";
import type { ObjectiveName } from "@aftershock/process";
import { logSoftmaxAt, type Tensor, tf } from "@aftershock/tensor";
import { eventWeights, noisyWaits, type ScoreMatchingOptions } from "../../score-matching";
import { atEvents } from "../batching/targets";
import type { Head, Jet, Targets } from "../network";
import type { Objective } from "./objective";

/** Keeps ratios and logarithms finite where an intensity underflows. In events per mean gap. */
const FLOOR = 1e-8;

/**
 * The score ψ = λ′/λ − λ of the wait's density, and its derivative ψ′, from the marks' intensities [..., marks]. It
 * needs no compensator, which is the point of score matching.
 */
export function waitScore({ value, first, second }: Jet): { score: Tensor; slope: Tensor } {
  const [total, rise, bend] = [value, first, second].map((part) => tf.sum(part, -1));
  const positive = tf.add(total, FLOOR);
  const growth = tf.div(rise, positive);
  return { score: tf.sub(growth, total), slope: tf.sub(tf.sub(tf.div(bend, positive), tf.square(growth)), rise) };
}

/** Autoregressive score matching of the waits (weighted, plain or denoising), plus the marks' cross-entropy. */
export function scoreMatching(
  kind: ObjectiveName,
  intensityJet: NonNullable<Head<unknown>["intensityJet"]>,
  options: ScoreMatchingOptions,
  meanGap: number,
): Objective {
  const weights = new Map<EventSequence, ReturnType<typeof eventWeights>>();
  const weightsOf = (sequence: EventSequence) => {
    const found =
      weights.get(sequence) ?? eventWeights(sequence, kind === "wsm" ? options.scoreWeight : undefined, meanGap);
    weights.set(sequence, found);
    return found;
  };

  return (state, { chunks, targets }, random) => {
    const events = targets.marks.length;
    if (events === 0) return tf.scalar(0);
    const rows = targets.rows.subarray(0, events);
    const column = (values: Float64Array) => tf.tensor(Float32Array.from(values), [events, 1]);
    let intensities: Tensor;
    let timeLoss: Tensor;
    if (kind === "dsm") {
      const { waits, scores } = addNoise(targets, options, random);
      const jet = intensityJet(state, rows, waits);
      const misses = tf.slice(tf.sub(waitScore(jet).score, scores), [0, 1]);
      timeLoss = tf.div(tf.sum(tf.square(misses)), 2 * options.noiseSamples);
      intensities = tf.slice(jet.value, [0, 0, 0], [-1, 1, -1]);
    } else {
      const jet = intensityJet(state, rows, tf.tensor(targets.waits.subarray(0, events), [events, 1]));
      const { score, slope } = waitScore(jet);
      const weight = column(atEvents(chunks, (sequence) => weightsOf(sequence).values));
      const weightSlope = column(atEvents(chunks, (sequence) => weightsOf(sequence).slopes));
      timeLoss = tf.sum(tf.add(tf.mul(weight, tf.add(tf.div(tf.square(score), 2), slope)), tf.mul(weightSlope, score)));
      intensities = jet.value;
    }
    return tf.add(timeLoss, tf.mul(markCrossEntropy(intensities, targets.marks), options.markWeight));
  };
}

/** intensities: [events, 1, marks]. */
function markCrossEntropy(intensities: Tensor, marks: Int32Array): Tensor {
  const logs = tf.log(tf.add(tf.reshape(intensities, [marks.length, -1]), FLOOR));
  return tf.neg(tf.sum(logSoftmaxAt(logs, marks)));
}

/** Each event's own wait, then its noisy copies, with the noise's score at each: both [events, 1 + copies]. */
function addNoise(
  { waits: gaps, limits }: Targets,
  options: ScoreMatchingOptions,
  random: Random,
): { waits: Tensor; scores: Tensor } {
  const shape = [limits.length, 1 + options.noiseSamples];
  const [waits, scores] = [0, 1].map(() => new Float32Array(shape[0] * shape[1]));
  for (let event = 0; event < limits.length; event++) {
    waits[event * shape[1]] = gaps[event];
    for (const [copy, noisy] of noisyWaits(gaps[event], limits[event], options, random).entries()) {
      waits[event * shape[1] + 1 + copy] = noisy.wait;
      scores[event * shape[1] + 1 + copy] = noisy.score;
    }
  }
  return { waits: tf.tensor(waits, shape), scores: tf.tensor(scores, shape) };
}
