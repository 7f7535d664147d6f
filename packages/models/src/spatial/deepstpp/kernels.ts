import { type Tensor, tf } from "@aftershock/tensor";
import { pickRows } from "../../neural/heads/query-slices";
import { equalParts, linear } from "../../neural/layers";
import type { NetworkContext } from "../../neural/network";
import { uniform } from "../../neural/training/parameters";
import { centresAtEvents } from "../first-centres";
import { type Frame, NARROWEST_KERNEL } from "../frame";
import { type WindowedState, windowAfter } from "../windowed-encoder";
import type { DeepStppOptions } from "./options";

/** The kernels in time after each of some histories. The background's do not decay. */
export interface TimeKernels {
  /** Each one's intensity just after the last event, per mean gap: [rows, backgroundPoints] and [rows, window]. */
  backgroundLogRates: Tensor;
  logRates: Tensor;
  /** [rows, window] */
  decays: Tensor;
}

/** With their Gaussians, the background's first: each [rows, backgroundPoints + window]. */
export interface Kernels extends TimeKernels {
  centres: Tensor[];
  widths: Tensor;
}

const ABSENT = -1e4;
/** In mean gaps. A kernel starts with a rate and a decay that fall with its event's age plus this, as by Omori's law. */
const ONSET = 0.2;
/** What the network adds to a log rate or a log decay is held within this. */
const LOG_RANGE = 12;
/** The first log rate, log decay and log width of an event's kernel. */
const FIRST_KERNEL = [-2.5, -0.5, -2.5];
const FIRST_BACKGROUND_LOG_WIDTH = -1.5;

/** Small networks that set each kernel from its event's latent and the latest event's. */
export function kernelDecoder(
  { spec, parameters, train }: NetworkContext<DeepStppOptions>,
  frame: Frame,
): (state: WindowedState, rows: Int32Array) => Kernels {
  const { latentWidth, backgroundPoints: count, window } = spec.options;
  const small = uniform(0.05);
  const ofLatest = linear(parameters, "kernels.latest", latentWidth, latentWidth);
  const ofOwn = linear(parameters, "kernels.own", latentWidth, latentWidth);
  const ofAge = linear(parameters, "kernels.age", 1, latentWidth);
  const toKernel = linear(parameters, "kernels.output", latentWidth, 3, {
    weight: small,
    bias: (output) => FIRST_KERNEL[output],
  });
  const toRates = linear(parameters, "background.rates", latentWidth, count, {
    weight: small,
    bias: () => Math.log(0.5 / count),
  });
  // The first point starts wide, and stands behind the others.
  const toWidths = linear(parameters, "background.widths", latentWidth, count, {
    weight: small,
    bias: (point) => (point === 0 ? 0 : FIRST_BACKGROUND_LOG_WIDTH),
  });
  const points = parameters.define(
    "background.points",
    [frame.dimensions, count],
    centresAtEvents(train, frame, count),
  );
  const bounded = (values: Tensor): Tensor => tf.mul(tf.tanh(tf.div(values, LOG_RANGE)), LOG_RANGE);

  return ({ keys, recent }, rows) => {
    const shape: [number, number] = [rows.length, window];
    const { slots, ages, centres } = windowAfter(recent, rows);
    const logAges = Float32Array.from(ages, (age) => Math.log(age + ONSET) || 0);
    const priors = logAges.map((logAge, pair) => (Number.isNaN(ages[pair]) ? ABSENT : -logAge));
    const latest = pickRows(
      keys,
      rows.map((row) => recent.slotOf(row)),
    );
    const ofPairs = tf.add(pickRows(ofOwn(keys), slots), ofAge(tf.tensor2d(logAges, [slots.length, 1])));
    const hidden = tf.relu(tf.add(tf.reshape(ofPairs, [...shape, latentWidth]), tf.expandDims(ofLatest(latest), 1)));
    const outputs = tf.transpose(bounded(tf.reshape(toKernel(hidden), [-1, 3])));
    const [rates, decays, widths] = tf.split(outputs, 3).map((part) => tf.reshape(part, shape));
    const forEachRow = tf.zeros([rows.length, 1]);
    return {
      backgroundLogRates: bounded(toRates(latest)),
      logRates: tf.add(rates, tf.tensor2d(priors, shape)),
      decays: tf.exp(tf.sub(decays, tf.tensor2d(logAges, shape))),
      widths: tf.add(tf.exp(tf.concat([bounded(toWidths(latest)), widths], 1)), NARROWEST_KERNEL),
      centres: equalParts(points, frame.dimensions, 0).map((axis, index) =>
        tf.concat([tf.add(forEachRow, axis), tf.tensor2d(centres[index], shape)], 1),
      ),
    };
  };
}

/** The log of every kernel's intensity after a wait for each row: [rows, backgroundPoints + window]. */
export function logRatesAt({ backgroundLogRates, logRates, decays }: TimeKernels, waits: Tensor): Tensor {
  return tf.concat([backgroundLogRates, tf.sub(logRates, tf.mul(decays, waits))], 1);
}
