import { dense, pickColumns, type Tensor, tf } from "@aftershock/tensor";
import { pickRows } from "../heads/query-slices";
import { type Layer, linear } from "../layers";
import type { NetworkContext } from "../network";
import { type Initialiser, normal, zeros } from "../training/parameters";
import type { MonotoneOptions } from "./definitions";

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

const FIRST_SKIP = 0.1;
const CELLS_PER_SLICE = 4096;

/**
 * Curves g(k, t | history) that rise with the wait t, since every weight on a path from t is positive. The wait enters
 * as itself and as log(1 + t/c), with c near the shortest gaps: the logarithm lets a few units cover many time scales.
 */
export class MonotoneCurves {
  /** How many waits to take at a time, for all curves. */
  readonly sliceSize: number;
  private readonly curves: number;
  private readonly knee: number;
  private readonly spread: number;
  private readonly ofHistory: Layer;
  private readonly offsets: Layer;
  /** For each curve, the first layer's bias, then the logarithms of its weights on the two forms of the wait. */
  private readonly biases: Tensor;
  private readonly logPaces: Tensor[];
  private readonly layers: { logSkip?: Tensor; logWeight: Tensor; bias: Tensor | null }[];

  constructor({ spec, parameters }: NetworkContext<MonotoneOptions>, { curves, unbounded, offset }: CurveOptions) {
    const { width: inputs, monotoneWidth: width, monotoneLayers: depth } = spec.options;
    const { logGapMean, logGapDeviation } = spec.scaling;
    this.curves = curves;
    this.sliceSize = Math.ceil(CELLS_PER_SLICE / curves);
    this.spread = Math.max(logGapDeviation, 0.5);
    this.knee = Math.exp(logGapMean - 3 * this.spread);
    // The units start with their steps spread over the range of the gaps.
    this.ofHistory = linear(parameters, "curves.history", inputs, width, {
      bias: (unit) => 3 - (6 * (unit + 0.5)) / width,
    });
    this.offsets = linear(parameters, "curves.offsets", inputs, curves, { bias: offset });
    this.biases = parameters.define("curves.biases", [curves, width], normal(0.1));
    this.logPaces = [-2, 0].map((mean, form) =>
      parameters.define(`curves.logPaces${form}`, [curves, width], (_, random) => mean + 0.3 * random.normal()),
    );
    this.layers = Array.from({ length: depth }, (_, layer) => {
      const isLast = layer === depth - 1;
      const name = `curves.layer${layer}`;
      return {
        logSkip: unbounded ? parameters.define(`${name}.logSkip`, [width], zeros) : undefined,
        logWeight: parameters.define(`${name}.logWeight`, [width, isLast ? 1 : width], normal(1)),
        bias: isLast ? null : parameters.define(`${name}.bias`, [width], normal(0.5)),
      };
    });
  }

  /** Every curve at waits [rows, points]: [rows, points, curves]. */
  values(histories: Tensor, waits: Tensor): Tensor {
    return this.allCurves(histories, waits, false).value;
  }

  slopedValues(histories: Tensor, waits: Tensor): Sloped {
    return this.allCurves(histories, waits, true);
  }

  /** One curve for each history, at one wait: [rows]. */
  chosen(histories: Tensor, waits: Tensor, curves: Int32Array): Sloped {
    const { forms, slopes } = this.waitForms(tf.expandDims(waits, 1));
    const [direct, logarithmic] = this.logPaces.map((logPace) => pickRows(tf.exp(logPace), curves));
    const value = tf.addN([
      this.ofHistory(histories),
      pickRows(this.biases, curves),
      tf.mul(direct, forms[0]),
      tf.mul(logarithmic, forms[1]),
    ]);
    const rise = this.rise(value, tf.add(direct, tf.mul(logarithmic, slopes[1])));
    const offsets = pickColumns(this.offsets(histories), tf.tensor1d(curves, "int32"));
    return { value: tf.add(tf.reshape(rise.value, [-1]), offsets), slope: tf.reshape(rise.slope, [-1]) };
  }

  private allCurves(histories: Tensor, waits: Tensor, withSlopes: boolean): Sloped {
    const shape = [...waits.shape, this.curves];
    const { forms, slopes } = this.waitForms(tf.expandDims(waits, 2));
    const paces = tf.reshape(tf.exp(tf.concat(this.logPaces)), [2, -1]);
    const ofWait = (parts: Tensor[], bias: Tensor | null) =>
      tf.reshape(dense(tf.concat(parts, 2), paces, bias), [shape[0], shape[1] * this.curves, -1]);
    const value = tf.add(ofWait(forms, tf.reshape(this.biases, [-1])), tf.expandDims(this.ofHistory(histories), 1));
    const rise = this.rise(value, withSlopes ? ofWait(slopes, null) : undefined);
    const offsets = tf.expandDims(this.offsets(histories), 1);
    return { value: tf.add(tf.reshape(rise.value, shape), offsets), slope: tf.reshape(rise.slope, shape) };
  }

  /** The wait and its logarithm, which is centred on the typical gap, with their derivatives. */
  private waitForms(waits: Tensor): { forms: Tensor[]; slopes: Tensor[] } {
    const shifted = tf.add(waits, this.knee);
    const logarithm = tf.sub(tf.div(tf.log(tf.div(shifted, this.knee)), this.spread), 3);
    return { forms: [waits, logarithm], slopes: [tf.onesLike(waits), tf.div(1 / this.spread, shifted)] };
  }

  /** The layers after the first one's sum, [..., width] to [..., 1], with the derivative carried beside the value. */
  private rise(firstValue: Tensor, firstSlope?: Tensor): Sloped {
    let [value, slope] = [firstValue, firstSlope];
    for (const { logSkip, logWeight, bias } of this.layers) {
      const weight = tf.div(tf.exp(logWeight), logWeight.shape[0]);
      const skip = logSkip ? tf.mul(tf.exp(logSkip), FIRST_SKIP) : tf.scalar(0);
      const squashed = tf.tanh(value);
      slope = slope && dense(tf.mul(slope, tf.add(tf.sub(1, tf.square(squashed)), skip)), weight, null);
      value = dense(tf.add(squashed, tf.mul(value, skip)), weight, bias);
    }
    return { value, slope: slope ?? value };
  }
}
