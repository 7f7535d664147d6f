import { pickColumns, type Scalar, type Tensor, tf } from "@aftershock/tensor";
import { LogNormalMixture, type MixtureOptions } from "../../neural/heads/log-normal-mixture";
import { pickRows } from "../../neural/heads/query-slices";
import { tailHead } from "../../neural/heads/tail-head";
import { linear } from "../../neural/layers";
import type { Head, NetworkContext } from "../../neural/network";
import { zeros } from "../../neural/training/parameters";
import { BlendedWaits } from "./blended-waits";
import type { MixtureState } from "./place-mixture";
import { OUTCOME, type Recall } from "./recall";

/** Before anything is learned: the log odds of ETAS against the network's own law. */
const FIRST_ODDS = 1;
/** The greatest logarithm of the factor on the rate of ETAS. */
const LOG_FASTEST = 3;

/**
 * The law of the wait and the mark: a log-normal mixture, which with long memory is mixed with the law of ETAS. The
 * history sets the share of ETAS, a factor on its rate, and the marks' chances.
 */
export function waitHead(context: NetworkContext, options: MixtureOptions, hasMemory: boolean): Head<MixtureState> {
  const mixture = new LogNormalMixture(context, options);
  const own = tailHead(mixture);
  if (!hasMemory) {
    return {
      logLikelihood: (state, targets, sampling) => own.logLikelihood(state.histories, targets, sampling),
      law: (state, rows) => own.law(state.histories, rows),
    };
  }
  const layer = (name: string, first: number) =>
    linear(context.parameters, `waits.memory.${name}`, options.inputs, 1, { weight: zeros, bias: () => first });
  const layers = { odds: layer("odds", FIRST_ODDS), speed: layer("speed", 0) };
  const blendOf = (histories: Tensor) => ({
    odds: tf.reshape(layers.odds(histories), [-1]),
    logSpeeds: tf.mul(tf.tanh(tf.div(tf.reshape(layers.speed(histories), [-1]), LOG_FASTEST)), LOG_FASTEST),
    logMarks: tf.reshape(mixture.logMarkProbabilities(histories), [-1, mixture.marks]),
  });

  /** The sum of the log-densities of waits that end with `marks`, or with none given of their log-survivals. */
  const score = (state: MixtureState, rows: Int32Array, waits: Float32Array, marks?: Int32Array): Scalar => {
    const histories = pickRows(state.histories, rows);
    const { odds, logSpeeds, logMarks } = blendOf(histories);
    const outcome = (column: number): Tensor => tf.tensor1d(recallOf(state).outcomes(rows, column));
    let ofEtas = tf.sub(odds, tf.mul(tf.exp(logSpeeds), outcome(OUTCOME.compensator)));
    if (marks)
      ofEtas = tf.addN([
        ofEtas,
        logSpeeds,
        outcome(OUTCOME.logRate),
        pickColumns(logMarks, tf.tensor1d(marks, "int32")),
      ]);
    const ofOwn = marks
      ? mixture.logDensities(histories, waits, marks)
      : tf.reshape(tf.logSumExp(mixture.logTails(histories, tf.tensor2d(waits, [rows.length, 1])), 2), [-1]);
    return tf.sum(tf.sub(tf.logSumExp(tf.stack([ofEtas, ofOwn], 1), 1), tf.softplus(odds)));
  };

  return {
    logLikelihood(state, { rows, waits, marks }) {
      const events = marks.length;
      const terms: Scalar[] = [];
      if (events > 0) terms.push(score(state, rows.subarray(0, events), waits.subarray(0, events), marks));
      if (rows.length > events) terms.push(score(state, rows.subarray(events), waits.subarray(events)));
      return terms.reduce((sum, term) => tf.add(sum, term));
    },
    law(state, rows) {
      const [odds, speeds, marks] = tf.tidy(() => {
        const blend = blendOf(pickRows(state.histories, rows));
        return [blend.odds, tf.exp(blend.logSpeeds), tf.exp(blend.logMarks)].map(
          (part) => part.dataSync() as Float32Array,
        );
      });
      const states = Array.from(rows, (row) => recallOf(state).at(row).state);
      const blended = new BlendedWaits(own.law(state.histories, rows), { states, odds, speeds, marks }, context.spec);
      return {
        size: rows.length,
        intensity: (at) => blended.intensity(at),
        compensator: (at) => blended.compensator(at),
        moments: () => blended.moments(),
        sample: (drawn, random) => blended.sample(drawn, random),
      };
    },
  };
}

function recallOf({ recall }: MixtureState): Recall {
  if (!recall) throw new Error("The encoder gave no long memory.");
  return recall;
}
