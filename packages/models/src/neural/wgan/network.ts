import type { Random } from "@aftershock/base";
import { logSoftmaxAt, type Scalar, type Tensor, tf } from "@aftershock/tensor";
import { recurrentEncoder } from "../encoders/recurrent";
import { markShares } from "../heads/mark-shares";
import { pickRows } from "../heads/query-slices";
import { linear } from "../layers";
import type { Head, Network, NetworkContext, Targets } from "../network";
import { zeros } from "../training/parameters";
import { DRAWS, drawnLaw, POISSON_GAPS, rankedScore } from "./drawn-law";
import type { WganOptions } from "./options";

type Context = NetworkContext<WganOptions>;

/** What each LSTM made of the histories. The critic reads them in training only. */
interface State {
  generator: Tensor;
  critic?: Tensor;
}

/** A network of a history and some values for it: [rows, width] and [rows, points] give [rows, points]. */
type Conditional = (histories: Tensor, values: Tensor) => Tensor;

/** The log of a Poisson process's gap has this mean and standard deviation. */
const LOG_POISSON_GAP = { mean: -0.5772, deviation: 1.2825 };
/** The generator's output is scaled by this, so that the critic learns the faster. */
const GENERATOR_PACE = 0.3;
/** Waits are kept within this many standard deviations of the mean log gap. */
const FARTHEST = 8;
/** Soft steps lie within this many standard deviations of the mean. */
const STEP_RANGE = 4;
/** Generated waits for each real one in a training step. */
const FAKES = 2;

/** After Xiao et al., Wasserstein Learning of Deep Generative Point Process Models. */
export function buildNetwork(context: Context): Network<State> {
  const { width } = context.spec.options;
  const generator = recurrentEncoder(context, { cell: "lstm", width, name: "generator.history" });
  const critic = recurrentEncoder(context, { cell: "lstm", width, name: "critic.history" });
  return {
    encoder: {
      encode(steps, carry) {
        const read = generator.encode(steps, carry);
        const state = { generator: read.state, ...(steps.random && { critic: critic.encode(steps).state }) };
        return { state, carry: read.carry };
      },
    },
    head: adversarialHead(context),
  };
}

/** A sum of soft steps in the value, at fixed places, whose heights the history sets. It starts at 0. */
function softSteps({ parameters, spec }: Context, name: string, count: number): Conditional {
  const toHeights = linear(parameters, `${name}.heights`, spec.options.width, count, { weight: zeros });
  const sharpness = count / (2 * STEP_RANGE);
  const places = Float32Array.from({ length: count }, (_, step) => step - (count - 1) / 2);
  return (histories, values) => {
    const steps = tf.tanh(tf.sub(tf.expandDims(tf.mul(values, sharpness), 2), tf.tensor1d(places)));
    return tf.sum(tf.mul(steps, tf.expandDims(toHeights(histories), 1)), 2);
  };
}

function adversarialHead(context: Context): Head<State> {
  const { parameters, spec } = context;
  const { logGapMean, logGapDeviation } = spec.scaling;
  const shift = softSteps(context, "generator", 8);
  const toLine = linear(parameters, "generator.line", spec.options.width, 2, { weight: zeros });
  const judge = softSteps(context, "critic", 16);
  const shares = markShares(context);
  const toMarks = linear(parameters, "marks", spec.options.width, shares.length, {
    bias: (mark) => Math.log(shares[mark]),
  });

  /** Standardised log waits [rows, points], from as many gaps of a Poisson process. */
  const generate = (histories: Tensor, gaps: Float32Array): Tensor => {
    const standard = gaps.map((gap) => (Math.log(gap) - LOG_POISSON_GAP.mean) / LOG_POISSON_GAP.deviation);
    const noise = tf.tensor2d(standard, [histories.shape[0], gaps.length / histories.shape[0]]);
    const [middle, logSpread] = tf.split(tf.mul(toLine(histories), GENERATOR_PACE), 2, 1);
    const bent = tf.add(noise, tf.mul(shift(histories, noise), GENERATOR_PACE / 3));
    return tf.add(middle, tf.mul(tf.exp(logSpread), bent));
  };
  /** The log waits, in mean gaps, that the evenly spread Poisson gaps give after each row: [rows, DRAWS]. */
  const logWaitsAfter = (state: State, rows: Int32Array): Float64Array => {
    const gaps = Float32Array.from({ length: rows.length * DRAWS }, (_, cell) => POISSON_GAPS[cell % DRAWS]);
    const standard = tf.tidy(() => generate(pickRows(state.generator, rows), gaps).dataSync());
    return Float64Array.from(standard, (value) => logGapMean + logGapDeviation * clip(value));
  };
  const markScore = (state: State, { rows, marks }: Targets): Tensor =>
    tf.sum(logSoftmaxAt(toMarks(pickRows(state.generator, rows.subarray(0, marks.length))), marks));

  /** One step moves both: the critic up the distance, and the generator down it, since its gradient is reversed. */
  const contest = (state: State, { rows, waits, marks }: Targets, random: Random): Tensor => {
    const events = rows.subarray(0, marks.length);
    const standard = waits.slice(0, marks.length).map((wait) => clip((Math.log(wait) - logGapMean) / logGapDeviation));
    const real = tf.tensor2d(standard, [events.length, 1]);
    const gaps = Float32Array.from({ length: events.length * FAKES }, () => random.exponential());
    const made = generate(pickRows(state.generator, events), gaps);
    const fixed = withGradientTimes(0, made);
    const reversed = withGradientTimes(-1, made);
    const judged = pickRows(state.critic as Tensor, events);
    const ofReal = judge(judged, real);
    const distance = tf.sum(tf.sub(ofReal, judge(judged, reversed)));
    const slopes = tf.div(tf.abs(tf.sub(ofReal, judge(judged, fixed))), tf.add(tf.abs(tf.sub(real, fixed)), 1e-3));
    const excess = tf.sum(tf.square(tf.relu(tf.sub(slopes, 1))));
    const penalties = tf.add(
      tf.mul(excess, spec.options.penalty),
      tf.mul(tf.sum(tf.square(slopes)), spec.options.damping),
    );
    return tf.div(tf.sub(penalties, distance), FAKES);
  };

  return {
    loss(state, targets, { random }) {
      if (targets.marks.length === 0) return tf.mul<Scalar>(tf.sum(state.generator), 0);
      return tf.sub<Scalar>(contest(state, targets, random), markScore(state, targets));
    },
    // With no likelihood, epochs are compared by the marks' log-likelihood less the CRPS of the waits.
    logLikelihood(state, targets) {
      const events = targets.rows.subarray(0, targets.marks.length);
      if (events.length === 0) return tf.scalar(0);
      return tf.sub<Scalar>(markScore(state, targets), rankedScore(logWaitsAfter(state, events), targets.waits));
    },
    law(state, rows) {
      const logShares = tf.tidy(() => tf.logSoftmax(toMarks(pickRows(state.generator, rows))).dataSync());
      return drawnLaw(logWaitsAfter(state, rows), Float64Array.from(logShares, Math.exp));
    },
  };
}

/** The same values, whose gradient is multiplied by a factor on its way back. */
function withGradientTimes(factor: number, values: Tensor): Tensor {
  const scaled = tf.customGrad((x) => ({ value: tf.clone(x as Tensor), gradFunc: (slope) => tf.mul(slope, factor) }));
  return scaled(values);
}

function clip(standard: number): number {
  return Math.max(-FARTHEST, Math.min(FARTHEST, standard));
}
