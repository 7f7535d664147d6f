import { dense, pickColumns, type Tensor, tf } from "@aftershock/tensor";
import { pickRows } from "../heads/query-slices";
import { type Layer, linear } from "../layers";
import type { NetworkContext } from "../network";
import { type Initialiser, normal, zeros } from "../training/parameters";
import type { MonotoneOptions } from "./options";

export interface CurveOptions {
  curves: number;
  /** Whether each layer has a linear skip, which lets the curves rise without bound. */
  unbounded: boolean;
  /** Each curve's first offset. */
  offset: Initialiser;
}

/** Values, and their derivatives in the wait where those were asked for. */
export interface Sloped {
  value: Tensor;
  slope: Tensor;
}

/** What the curves are made of. `MonotoneCurves` is given it with the positive weights worked out. */
interface Weights {
  ofHistory: Layer;
  offsets: Layer;
  logSpeed: Layer;
  /** The first layer's bias, and its weights on the two forms of the wait: each [curves, width]. */
  biases: Tensor;
  paces: Tensor[];
  layers: { skip?: Tensor; weight: Tensor; bias: Tensor | null }[];
  /** The logarithmic form of the wait is log(1 + t/knee) / spread − KNEE_DEPTH. */
  knee: number;
  spread: number;
}

/** Positive weights are exp(GAIN·θ) times their typical size, so that a short fit can move them a long way. */
const GAIN = 3;
const TYPICAL_PACE = 0.4;
const TYPICAL_SKIP = 0.1;
/** How far the knee lies below the typical gap, in standard deviations of the logarithm. */
const KNEE_DEPTH = 3;
const CELLS_PER_SLICE = 4096;

/**
 * Defines curves g(k, t | history) that rise with the wait t, since every weight on a path from t is positive. The wait
 * enters twice: on a clock whose speed the history sets, and by a logarithm, which lets a few units cover many time
 * scales. `current` gives the curves of the parameters as they stand, and `sliceSize` how many waits to take at a time.
 */
export function monotoneNetwork(
  { spec, parameters }: NetworkContext<MonotoneOptions>,
  { curves, unbounded, offset }: CurveOptions,
): { current(): MonotoneCurves; sliceSize: number } {
  const { width: inputs, monotoneWidth: width, monotoneLayers: depth } = spec.options;
  const spread = Math.max(spec.scaling.logGapDeviation, 0.5);
  const positive = (name: string, shape: number[], typical: number, initialiser = normal(1 / GAIN)) => {
    const exponents = parameters.define(name, shape, initialiser);
    return (): Tensor => tf.exp(tf.add(tf.mul(exponents, GAIN), Math.log(typical)));
  };
  const plain = {
    // The units start with their steps spread over the range of the gaps.
    ofHistory: linear(parameters, "curves.history", inputs, width, { bias: (unit) => 3 - (6 * (unit + 0.5)) / width }),
    offsets: linear(parameters, "curves.offsets", inputs, curves, { bias: offset }),
    logSpeed: linear(parameters, "curves.logSpeed", inputs, 1, { weight: zeros }),
    biases: parameters.define("curves.biases", [curves, width], zeros),
    knee: Math.exp(spec.scaling.logGapMean - KNEE_DEPTH * spread),
    spread,
  };
  // A rare mark has too few events to learn its own clock speeds, so each curve learns only an offset from shared ones.
  const sharedPaces = positive("curves.paces", [2, 1, width], TYPICAL_PACE);
  const departures = parameters.define("curves.departures", [2, curves, width], zeros);
  const ownSpeeds = parameters.define("curves.ownSpeeds", [curves, 1], zeros);
  const layers = Array.from({ length: depth }, (_, layer) => {
    const name = `curves.layer${layer}`;
    const isLast = layer === depth - 1;
    return {
      skip: unbounded ? positive(`${name}.skip`, [width], TYPICAL_SKIP, zeros) : undefined,
      weight: positive(`${name}.weight`, [width, isLast ? 1 : width], 1 / width),
      bias: isLast ? null : parameters.define(`${name}.bias`, [width], normal(0.5)),
    };
  });
  return {
    sliceSize: Math.ceil(CELLS_PER_SLICE / curves),
    current() {
      const [direct, logarithmic] = tf.split(tf.reshape(tf.mul(tf.exp(departures), sharedPaces()), [-1, width]), 2);
      // Speeding up a curve's clock multiplies the one form of the wait, and shifts the other.
      const logSpeeds = tf.mul(ownSpeeds, GAIN);
      return new MonotoneCurves({
        ...plain,
        biases: tf.add(plain.biases, tf.mul(logarithmic, tf.div(logSpeeds, spread))),
        paces: [tf.mul(direct, tf.exp(logSpeeds)), logarithmic],
        layers: layers.map(({ skip, weight, bias }) => ({ skip: skip?.(), weight: weight(), bias })),
      });
    },
  };
}

export class MonotoneCurves {
  constructor(private readonly weights: Weights) {}

  /** Every curve at waits [rows, points]: [rows, points, curves]. */
  values(histories: Tensor, waits: Tensor): Tensor {
    return this.allCurves(histories, waits, false).value;
  }

  slopedValues(histories: Tensor, waits: Tensor): Sloped {
    return this.allCurves(histories, waits, true);
  }

  /** One curve for each history, at one wait: [rows]. */
  chosen(histories: Tensor, waits: Tensor, curves: Int32Array): Sloped {
    const { ofHistory, offsets, biases, paces } = this.weights;
    const { forms, slopes } = this.waitForms(histories, tf.expandDims(waits, 1));
    const own = paces.map((pace) => pickRows(pace, curves));
    const weighted = (parts: Tensor[]): Tensor => tf.add(tf.mul(own[0], parts[0]), tf.mul(own[1], parts[1]));
    const rise = this.rise(
      tf.addN([ofHistory(histories), pickRows(biases, curves), weighted(forms)]),
      weighted(slopes()),
    );
    const offset = pickColumns(offsets(histories), tf.tensor1d(curves, "int32"));
    return { value: tf.add(tf.reshape(rise.value, [-1]), offset), slope: tf.reshape(rise.slope, [-1]) };
  }

  private allCurves(histories: Tensor, waits: Tensor, withSlopes: boolean): Sloped {
    const { ofHistory, offsets, biases } = this.weights;
    const shape = [...waits.shape, biases.shape[0]];
    const { forms, slopes } = this.waitForms(histories, waits);
    const paces = tf.reshape(tf.concat(this.weights.paces), [2, -1]);
    const ofWait = (parts: Tensor[], bias: Tensor | null) =>
      tf.reshape(dense(tf.stack(parts, 2), paces, bias), [shape[0], shape[1] * shape[2], -1]);
    const first = tf.add(ofWait(forms, tf.reshape(biases, [-1])), tf.expandDims(ofHistory(histories), 1));
    const rise = this.rise(first, withSlopes ? ofWait(slopes(), null) : undefined);
    const value = tf.add(tf.reshape(rise.value, shape), tf.expandDims(offsets(histories), 1));
    return { value, slope: tf.reshape(rise.slope, shape) };
  }

  /** The two forms of waits [rows, points], and their derivatives in the wait. */
  private waitForms(histories: Tensor, waits: Tensor): { forms: Tensor[]; slopes(): Tensor[] } {
    const { logSpeed, knee, spread } = this.weights;
    const speeds = tf.exp(logSpeed(histories));
    const shifted = tf.add(waits, knee);
    const logarithm = tf.sub(tf.div(tf.log(shifted), spread), Math.log(knee) / spread + KNEE_DEPTH);
    return {
      forms: [tf.mul(waits, speeds), logarithm],
      slopes: () => [tf.mul(tf.onesLike(waits), speeds), tf.div(1 / spread, shifted)],
    };
  }

  /** The layers after the first one's sum, [..., width] to [..., 1], with the derivative carried beside the value. */
  private rise(firstValue: Tensor, firstSlope?: Tensor): Sloped {
    let value = firstValue;
    let slope = firstSlope;
    for (const { skip, weight, bias } of this.weights.layers) {
      const squashed = tf.tanh(value);
      slope &&= dense(tf.mul(slope, tf.sub(skip ? tf.add(skip, 1) : 1, tf.square(squashed))), weight, null);
      value = dense(skip ? tf.add(squashed, tf.mul(value, skip)) : squashed, weight, bias);
    }
    return { value, slope: slope ?? value };
  }
}
