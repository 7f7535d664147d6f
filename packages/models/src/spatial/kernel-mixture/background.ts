import { Random } from "@aftershock/base";
import type { EventLog } from "@aftershock/events";
import { knownPositions } from "@aftershock/process";
import { type Tensor, tf } from "@aftershock/tensor";
import { inverseSoftplus } from "../../neural/layers";
import type { NetworkContext } from "../../neural/network";
import { constant, zeros } from "../../neural/training/parameters";
import { type Columns, type Frame, NARROWEST_KERNEL } from "../frame";
import { fromTraining } from "../needs";
import { drawFromKernel } from "../power-law-kernel";
import { chooseSites } from "../sites";
import { logKernel, tailOf } from "./kernel-terms";
import type { KernelMixtureOptions } from "./options";
import { TrainingMap } from "./training-map";

/** Before anything is learned, the map outweighs the learned kernels by this much. */
const MAP_ODDS = 3;

/** The background as plain numbers. */
export interface BackgroundShapes {
  centres: ArrayLike<number>[];
  draw(kernel: number, random: Random): number[];
}

/**
 * Kernel 0 is the smoothed map of the training events, which has their fine detail. The others are learned power-law
 * kernels, each stretched and sheared so that it can lie along a fault or a street.
 */
export class Background {
  readonly size: number;
  private readonly smoothed: TrainingMap;
  /** For each axis, then for the width: [count]. Parameters are offsets from these, so weight decay pulls back to them. */
  private readonly starts: Float32Array[];
  private readonly shifts: Tensor[];
  private readonly stretches: Tensor[];
  /** `shears[a][b]`, for b < a, adds whitened axis b to axis a. */
  private readonly shears: Tensor[][];
  private readonly tails: Tensor;
  private readonly logits: Tensor;

  /** `map` is as `TrainingMap` takes it. */
  constructor(context: NetworkContext<KernelMixtureOptions>, frame: Frame, map?: ArrayLike<number>) {
    const { parameters, train } = context;
    const { backgroundKernels: count, mapKernels } = context.spec.options;
    this.size = 1 + count;
    this.smoothed = new TrainingMap(context, frame, mapKernels, map);
    const axes = [...frame.scales.keys()];
    const starts = parameters.fixed(
      "background.starts",
      fromTraining(train, (log) => startingKernels(log, frame, count)),
    );
    this.starts = [...axes, axes.length].map((row) =>
      Float32Array.from(starts.subarray(row * count, (row + 1) * count)),
    );
    const define = (name: string): Tensor => parameters.define(`background.${name}`, [count], zeros);
    this.shifts = axes.map((axis) => define(`shift.${axis}`));
    this.stretches = axes.map((axis) => define(`stretch.${axis}`));
    this.shears = axes.map((axis) => axes.slice(0, axis).map((other) => define(`shear.${axis}.${other}`)));
    this.logits = parameters.define("background.logits", [this.size], zeros);
    this.tails = parameters.define("background.tails", [count], constant(inverseSoftplus(1.5)));
  }

  /** The kernels' shares do not depend on the history: a network that can change them overfits the training events. */
  logShares(): Tensor {
    const priors = new Float32Array(this.size).fill(Math.log(MAP_ODDS * (this.size - 1)), 0, 1);
    return tf.logSoftmax(tf.add(this.logits, tf.tensor1d(priors)));
  }

  /** Of each kernel at each standard position: [positions, size]. */
  logDensities(positions: Columns): Tensor {
    const { centres, widths, tails } = this.tensors();
    const whitened: Tensor[] = [];
    for (const [axis, column] of positions.entries()) {
      const offsets = tf.sub(tf.tensor2d(Float32Array.from(column), [column.length, 1]), centres[axis]);
      const own = tf.mul(offsets, tf.reciprocal(widths[axis]));
      whitened.push(this.shears[axis].reduce((sum, shear, other) => tf.add(sum, tf.mul(whitened[other], shear)), own));
    }
    const squares = whitened.map((axis) => tf.square(axis)).reduce((sum, square) => tf.add(sum, square));
    const learned = tf.sub(logKernel(squares, tails, positions.length), tf.addN(widths.map((width) => tf.log(width))));
    return tf.concat([tf.tensor2d(this.smoothed.logDensities(positions), [positions[0].length, 1]), learned], 1);
  }

  shapes(): BackgroundShapes {
    const read = (tensors: Tensor[]): ArrayLike<number>[] => tensors.map((tensor) => tensor.dataSync());
    const own = this.tensors();
    const [centres, widths, [tails]] = [own.centres, own.widths, [own.tails]].map(read);
    const shears = this.shears.map(read);
    const { map } = this.smoothed;
    return {
      centres: centres.map((axis, index) => [map.mean[index], ...Array.from(axis)]),
      draw(chosen, random) {
        if (chosen === 0) return map.draw(random);
        const kernel = chosen - 1;
        const whitened = drawFromKernel(tails[kernel], centres.length, random);
        return whitened.map((value, axis) => {
          const unsheared = shears[axis].reduce((rest, shear, other) => rest - shear[kernel] * whitened[other], value);
          return centres[axis][kernel] + widths[axis][kernel] * unsheared;
        });
      },
    };
  }

  /** Centres move in units of their kernels' first widths, so that one learning rate suits narrow and wide alike. */
  private tensors(): { centres: Tensor[]; widths: Tensor[]; tails: Tensor } {
    const starts = this.starts.map((values) => tf.tensor1d(values));
    const sizes = starts[starts.length - 1];
    return {
      centres: this.shifts.map((shift, axis) => tf.add(starts[axis], tf.mul(shift, sizes))),
      widths: this.stretches.map((stretch) => tf.add(tf.mul(tf.exp(stretch), sizes), NARROWEST_KERNEL)),
      tails: tailOf(this.tails),
    };
  }
}

/** [dimensions + 1, count]. With fewer different positions than kernels, some positions get several. */
function startingKernels(train: EventLog, frame: Frame, count: number): number[] {
  const { centres, widths } = chooseSites(
    frame.standardise(knownPositions(train)),
    { count, neighbour: 3 },
    new Random(count),
  );
  return [...centres, widths].flatMap((column) =>
    Array.from({ length: count }, (_, kernel) => column[kernel % column.length]),
  );
}
