import type { Random } from "@aftershock/base";
import { logSoftmaxAt, normalMixture, type Scalar, type Tensor, tf } from "@aftershock/tensor";
import { SHORTEST_WAIT } from "../batching/steps";
import { type Layer, linear } from "../layers";
import type { Head, NetworkContext, Targets } from "../network";
import { normal } from "../training/parameters";
import { markShares } from "./mark-shares";
import { pickRows } from "./query-slices";
import { drawClasses, type TailModel, tailHead } from "./tail-head";

export interface MixtureOptions {
  /** The width of the encoder's state. */
  inputs: number;
  components: number;
  /** Whether each mark has its own law of the wait. Otherwise the mark and the wait are independent. */
  byMark: boolean;
}

/**
 * The range of a component's deviation in log(wait). With no upper bound, a broad component of negligible weight
 * rules the expected wait, which grows as exp(σ²/2).
 */
const NARROWEST = 0.002;
const BROADEST = 1.5;
const MIXTURES_PER_SLICE = 8192;

/** A softmax for the next mark and a mixture of log-normal distributions for the wait, on a state [rows, inputs]. */
export function logNormalMixtureHead(context: NetworkContext, options: MixtureOptions): Head<Tensor> {
  return tailHead(new LogNormalMixture(context, options));
}

/** Its mixtures are of the standardised logarithm of the wait. */
export class LogNormalMixture implements TailModel {
  readonly marks: number;
  readonly sliceSize: number;
  /** The number of mixtures after each history. */
  private readonly groups: number;
  private readonly centre: number;
  private readonly spread: number;
  private readonly logScales: [number, number];
  private readonly markLogits: Layer;
  private readonly output: Layer;
  private readonly byMark?: { ofHistory: Layer; ofMark: Tensor };

  constructor(context: NetworkContext, { inputs, components, byMark }: MixtureOptions) {
    const { spec, parameters } = context;
    this.marks = spec.marks.length;
    this.groups = byMark ? this.marks : 1;
    this.sliceSize = Math.ceil(MIXTURES_PER_SLICE / this.groups);
    [this.centre, this.spread] = [spec.scaling.logGapMean, spec.scaling.logGapDeviation];
    this.logScales = [Math.log(NARROWEST / this.spread), Math.log(BROADEST / this.spread)];
    const shares = markShares(context);
    this.markLogits = linear(parameters, "marks", inputs, this.marks, { bias: (mark) => Math.log(shares[mark]) });
    if (byMark) {
      const ofHistory = linear(parameters, "waits.history", inputs, inputs);
      this.byMark = { ofHistory, ofMark: parameters.define("waits.marks", [this.marks, inputs], normal(0.5)) };
    }
    // The components start evenly weighted, spread over the data, and each about half as wide as it.
    const gate = Math.min(
      0.9,
      Math.max(0.1, Math.log((0.5 * this.spread) / NARROWEST) / Math.log(BROADEST / NARROWEST)),
    );
    const bias = (index: number) => {
      const firstValues = [0, (3 * ((index % components) + 0.5)) / components - 1.5, Math.log(gate / (1 - gate))];
      return firstValues[Math.floor(index / components)];
    };
    this.output = linear(parameters, "waits", inputs, 3 * components, { bias });
  }

  logLikelihood(state: Tensor, { rows, waits, marks }: Targets): Scalar {
    const events = marks.length;
    const quiet = rows.length - marks.length;
    const terms: Scalar[] = [];
    if (events > 0) {
      const histories = pickRows(state, rows.subarray(0, events));
      terms.push(tf.sum(this.logDensities(histories, waits.subarray(0, events), marks)));
    }
    if (quiet > 0) {
      const histories = pickRows(state, rows.subarray(events));
      terms.push(tf.sum(tf.logSumExp(this.logTails(histories, tf.tensor2d(waits.subarray(events), [quiet, 1])), 2)));
    }
    return terms.reduce((sum, term) => tf.add(sum, term));
  }

  /** Of each wait and its mark: [rows] */
  logDensities(histories: Tensor, waits: Float32Array, marks: Int32Array): Tensor {
    const [values, jacobians] = [0, 1].map(() => new Float32Array(waits.length));
    const logSpread = Math.log(this.spread);
    for (let row = 0; row < waits.length; row++) {
      const logWait = Math.log(waits[row]);
      values[row] = (logWait - this.centre) / this.spread;
      jacobians[row] = -logWait - logSpread;
    }
    const options = { observed: waits.length, logScales: this.logScales };
    const logs = normalMixture(this.mixturesOf(histories, marks), tf.tensor1d(values), options);
    return tf.addN([logs, logSoftmaxAt(this.markLogits(histories), marks), tf.tensor1d(jacobians)]);
  }

  logTails(histories: Tensor, waits: Tensor): Tensor {
    return tf.add(this.logMarkProbabilities(histories), this.evaluator(histories, waits).logSurvivals());
  }

  logHazards(histories: Tensor, waits: Tensor): { tails: Tensor; hazards: Tensor } {
    const { logSurvivals, logDensities } = this.evaluator(histories, waits);
    const survivals = logSurvivals();
    return {
      tails: tf.add(this.logMarkProbabilities(histories), survivals),
      hazards: tf.sub(logDensities(), survivals),
    };
  }

  closedForms(state: Tensor, stateRows: Int32Array): ReturnType<TailModel["closedForms"]> {
    return {
      moments: () => {
        const [probabilities, meanWaits] = [0, 1].map(() => new Float64Array(stateRows.length * this.marks));
        for (let from = 0; from < stateRows.length; from += this.sliceSize) {
          tf.tidy(() => {
            const histories = pickRows(state, stateRows.subarray(from, from + this.sliceSize));
            const { logits, means, deviations } = this.components(this.allMixtures(histories));
            const logMeans = tf.logSumExp(tf.addN([tf.logSoftmax(logits), means, tf.div(tf.square(deviations), 2)]), 1);
            const byMark = tf.tile(tf.reshape(logMeans, [-1, this.groups]), [1, this.marks / this.groups]);
            probabilities.set(tf.exp(this.logMarkProbabilities(histories)).dataSync(), from * this.marks);
            meanWaits.set(tf.exp(byMark).dataSync(), from * this.marks);
          });
        }
        return { probabilities, meanWaits };
      },
      sample: (rows, random) =>
        this.sample(
          state,
          rows.map((row) => stateRows[row]),
          random,
        ),
    };
  }

  private sample(state: Tensor, rows: Int32Array, random: Random): { waits: Float64Array; marks: Int32Array } {
    const waits = new Float64Array(rows.length);
    const marks = new Int32Array(rows.length);
    for (let from = 0; from < rows.length; from += MIXTURES_PER_SLICE) {
      tf.tidy(() => {
        const histories = pickRows(state, rows.subarray(from, from + MIXTURES_PER_SLICE));
        const drawn = drawClasses(this.markLogits(histories), random);
        const { logits, means, deviations } = this.components(this.mixturesOf(histories, drawn));
        const centres = means.dataSync();
        const widths = deviations.dataSync();
        for (const [row, component] of drawClasses(logits, random).entries()) {
          const cell = row * (logits.shape[1] ?? 0) + component;
          waits[from + row] = Math.exp(centres[cell] + widths[cell] * random.normal());
        }
        marks.set(drawn, from);
      });
    }
    return { waits, marks };
  }

  /** [rows, 1, marks] */
  logMarkProbabilities(histories: Tensor): Tensor {
    return tf.expandDims(tf.logSoftmax(this.markLogits(histories)), 1);
  }

  /** The mixture of one mark after each history: [rows, 3·components]. */
  private mixturesOf(histories: Tensor, marks: Int32Array): Tensor {
    if (!this.byMark) return this.output(histories);
    return this.output(tf.tanh(tf.add(this.byMark.ofHistory(histories), pickRows(this.byMark.ofMark, marks))));
  }

  /** [rows·groups, 3·components] */
  private allMixtures(histories: Tensor): Tensor {
    if (!this.byMark) return this.output(histories);
    const hidden = tf.tanh(tf.add(tf.expandDims(this.byMark.ofHistory(histories), 1), this.byMark.ofMark));
    return this.output(tf.reshape(hidden, [histories.shape[0] * this.groups, -1]));
  }

  /** Each [mixtures, components], for log(wait) itself. */
  private components(mixtures: Tensor): { logits: Tensor; means: Tensor; deviations: Tensor } {
    const [logits, means, raw] = tf.split(mixtures, 3, 1);
    const deviations = tf.mul(tf.exp(tf.mul(tf.sigmoid(raw), Math.log(BROADEST / NARROWEST))), NARROWEST);
    return { logits, means: tf.add(tf.mul(means, this.spread), this.centre), deviations };
  }

  /** Every mixture of each history at waits [rows, points]. Both results are [rows, points, groups]. */
  private evaluator(histories: Tensor, waits: Tensor): { logSurvivals(): Tensor; logDensities(): Tensor } {
    const [rows, points] = waits.shape;
    const shape = [rows, points, this.groups];
    let mixtures = this.allMixtures(histories);
    if (points > 1) {
      mixtures = tf.reshape(tf.tile(tf.reshape(mixtures, [rows, 1, -1]), [1, points, 1]), [
        waits.size * this.groups,
        -1,
      ]);
    }
    const logWaits = tf.expandDims(tf.log(tf.maximum(waits, SHORTEST_WAIT)), 2);
    const values = tf.reshape(tf.tile(tf.div(tf.sub(logWaits, this.centre), this.spread), [1, 1, this.groups]), [-1]);
    const evaluate = (observed: number) =>
      tf.reshape(normalMixture(mixtures, values, { observed, logScales: this.logScales }), shape);
    return {
      logSurvivals: () => evaluate(0),
      logDensities: () => tf.sub(evaluate(values.size), tf.add(logWaits, Math.log(this.spread))),
    };
  }
}
