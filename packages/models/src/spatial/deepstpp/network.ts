import { LOG_SQRT_TWO_PI } from "@aftershock/numerics";
import type { NextEventLaw } from "@aftershock/process";
import { logSoftmaxAt, type Scalar, type Tensor, tf } from "@aftershock/tensor";
import { eventFeatures } from "../../neural/encoders/event-features";
import { transformerEncoder } from "../../neural/encoders/transformer";
import { markShares } from "../../neural/heads/mark-shares";
import { LONGEST_WAIT, pickRows } from "../../neural/heads/query-slices";
import { linear } from "../../neural/layers";
import type { Head, Network, NetworkContext, Steps } from "../../neural/network";
import { constant, uniform } from "../../neural/training/parameters";
import { Frame } from "../frame";
import type { LocatedEvents } from "../located-events";
import { fromTraining, spaceOf } from "../needs";
import { type Places, placedHead } from "../placed-head";
import { logSumRows, pointsTensor, positionFeatures } from "../position-tensors";
import { type WindowedState, windowedEncoder } from "../windowed-encoder";
import { kernelDecoder, logRatesAt } from "./kernels";
import type { DeepStppOptions } from "./options";
import { timeLaw } from "./time-law";

type Context = NetworkContext<DeepStppOptions>;
type Decoder = ReturnType<typeof kernelDecoder>;

/** Below this, (1 − e^−x)/x is taken by its series, since float32 would lose it. */
const SMALL_EXPONENT = 1e-2;

/** Zhou et al., Neural Point Process for Learning Spatiotemporal Event Dynamics. */
export function buildNetwork(context: Context): Network<WindowedState> {
  const { spec, parameters, train } = context;
  const { width, latentWidth, window, divergenceWeight } = spec.options;
  const frame = new Frame(spaceOf(spec), parameters.fixed("frame", fromTraining(train, Frame.measure)));
  const ofEvents = eventFeatures(context, "history.features", width);
  const ofPositions = positionFeatures(context, frame, width);
  const features = (steps: Steps): Tensor => tf.add(ofEvents(steps), ofPositions(steps));
  const transformer = transformerEncoder(context, { ...spec.options, distance: "time-and-order", features });
  const toMean = linear(parameters, "latent.mean", width, latentWidth);
  const toLogDeviation = linear(parameters, "latent.deviation", width, latentWidth, {
    weight: uniform(0.01),
    bias: constant(-2),
  });

  /** A draw in training, and the mean everywhere else. */
  const latents = (histories: Tensor, { random }: Steps): Tensor => {
    if (!random) return toMean(histories);
    const noise = Float32Array.from({ length: histories.shape[0] * latentWidth }, () => random.normal());
    const scaled = tf.mul(tf.exp(toLogDeviation(histories)), tf.tensor2d(noise, [histories.shape[0], latentWidth]));
    return tf.add(toMean(histories), scaled);
  };
  /** The Kullback–Leibler divergence of the latents from the standard normal, summed. */
  const divergence = (histories: Tensor): Tensor => {
    const logDeviation = toLogDeviation(histories);
    const squares = tf.add(tf.square(toMean(histories)), tf.exp(tf.mul(logDeviation, 2)));
    return tf.sum(tf.sub(tf.mul(tf.sub(squares, 1), 0.5), logDeviation));
  };

  const decode = kernelDecoder(context, frame);
  const head = placedHead(timingOf(context, decode), placesOf(decode), frame);
  return {
    encoder: windowedEncoder(transformer, frame, window, latents),
    head: {
      ...head,
      loss(state, targets, sampling) {
        const penalty = tf.mul(divergence(pickRows(state.histories, targets.rows)), divergenceWeight);
        return tf.sub<Scalar>(penalty, head.logLikelihood(state, targets, sampling));
      },
    },
  };
}

function timingOf(context: Context, decode: Decoder): Head<WindowedState> {
  const shares = markShares(context);
  const toMarks = linear(context.parameters, "marks", context.spec.options.width, shares.length, {
    bias: (mark) => Math.log(shares[mark]),
  });
  return {
    logLikelihood(state, { rows, waits, marks }) {
      const kernels = decode(state, rows);
      const lengths = pointsTensor([waits]);
      const exponents = tf.mul(kernels.decays, lengths);
      const least = tf.maximum(exponents, SMALL_EXPONENT);
      const exact = tf.div(tf.sub(1, tf.exp(tf.neg(least))), least);
      const meanShares = tf.add(exact, tf.mul(tf.sub(least, exponents), 0.5));
      const meanRates = tf.concat(
        [tf.exp(kernels.backgroundLogRates), tf.mul(tf.exp(kernels.logRates), meanShares)],
        1,
      );
      const logSurvival = tf.neg(tf.sum(tf.mul(meanRates, lengths)));
      if (marks.length === 0) return logSurvival as Scalar;
      const logIntensities = tf.slice(logSumRows(logRatesAt(kernels, lengths)), 0, marks.length);
      const ofMarks = logSoftmaxAt(toMarks(pickRows(state.histories, rows.subarray(0, marks.length))), marks);
      return tf.add<Scalar>(logSurvival, tf.sum(tf.add(logIntensities, ofMarks)));
    },
    law(state, rows) {
      let law: NextEventLaw | undefined;
      tf.tidy(() => {
        law = timeLaw(decode(state, rows), tf.logSoftmax(toMarks(pickRows(state.histories, rows))));
      });
      return law as NextEventLaw;
    },
  };
}

/** Given the wait, the position comes from each kernel in proportion to its intensity then. */
function placesOf(decode: Decoder): Places<WindowedState> {
  const mixtureOf = (state: WindowedState, { rows, waits }: LocatedEvents) => {
    const kernels = decode(state, rows);
    const lengths = pointsTensor([waits.map((wait) => Math.min(wait, LONGEST_WAIT))]);
    return { ...kernels, logits: logRatesAt(kernels, lengths) };
  };
  return {
    logDensities(state, events) {
      const { logits, centres, widths } = mixtureOf(state, events);
      const squares = centres
        .map((axis, index) => tf.square(tf.sub(axis, pointsTensor([events.positions[index]]))))
        .reduce((a, b) => tf.add(a, b));
      const exponents = tf.add(tf.div(tf.mul(squares, 0.5), tf.square(widths)), tf.mul(tf.log(widths), centres.length));
      const ratio = tf.sub(logSumRows(tf.sub(logits, exponents)), logSumRows(logits));
      return tf.sub(ratio, centres.length * LOG_SQRT_TWO_PI);
    },
    means(state, queries) {
      const { logits, centres } = mixtureOf(state, queries);
      const shares = tf.exp(tf.logSoftmax(logits));
      const columns = centres.map((axis) => tf.sum(tf.mul(shares, axis), 1).dataSync());
      return Array.from(queries.rows, (_, query) => columns.map((column) => column[query]));
    },
    draw(state, queries, random) {
      const mixture = mixtureOf(state, queries);
      const count = mixture.logits.shape[1] ?? 0;
      const shares = tf.exp(tf.logSoftmax(mixture.logits)).dataSync();
      const widths = mixture.widths.dataSync();
      const centres = mixture.centres.map((axis) => axis.dataSync());
      return Array.from(queries.rows, (_, query) => {
        const cell = query * count + random.categorical(shares.subarray(query * count, (query + 1) * count));
        return centres.map((axis) => axis[cell] + widths[cell] * random.normal());
      });
    },
  };
}
