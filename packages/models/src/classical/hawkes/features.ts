import { type EventSequence, scoredSpan } from "@aftershock/events";
import { originOf } from "@aftershock/process";
import type { Order } from "./kernel";
import { type KernelSums, kernelSums } from "./kernel-sums";
import type { HawkesLayout, HawkesModel } from "./layout";

/** What is done along a sweep. Each `wait` counts from the last event that the features hold. */
export interface Visitor {
  /** At the start of a sequence's scored span. */
  open?(wait: number, sequence: number): void;
  /** At each scored event, before it joins the features. */
  event(wait: number, mark: number, index: number): void;
  /** At the end of the scored span. */
  close?(wait: number): void;
}

/** The events between two turns of the event loop. */
export const SLICE = 4096;

/**
 * The features that a row of coefficients multiplies to give an intensity, kept up to date along a sequence. A feature
 * block holds `width` values, and then their derivatives in each shape parameter of their own component.
 */
export class HawkesFeatures {
  private readonly layout: HawkesLayout;
  private readonly sums: KernelSums[];
  private time = 0;

  constructor({ layout, point }: HawkesModel) {
    this.layout = layout;
    this.sums = layout.kernels(point).map((kernel) => kernelSums(kernel, layout.markCount));
  }

  createBlock(): Float64Array {
    return new Float64Array(this.layout.width * (1 + this.layout.shapeSize));
  }

  /** Forgets all events, and stands at `time`. */
  restart(time: number): void {
    for (const sums of this.sums) sums.clear();
    this.time = time;
  }

  push(time: number, mark: number): void {
    const { sums } = this;
    for (let component = 0; component < sums.length; component++) sums[component].push(time - this.time, mark);
    this.time = time;
  }

  waitUntil(time: number): number {
    return time - this.time;
  }

  /** Fills a block. The baseline's features are written for order 0 alone. */
  read(wait: number, order: Order, block: Float64Array): void {
    const { layout, sums } = this;
    if (order === 0) layout.cycle.shares(this.time + wait, block);
    for (let component = 0; component < sums.length; component++) {
      sums[component].read(wait, order, block, layout.column(component, 0), layout.width);
    }
  }

  /** The product of a block's values and the row that starts at `coefficients[row]`. */
  combine(block: Float64Array, coefficients: Float64Array, row: number): number {
    const { width } = this.layout;
    let sum = 0;
    for (let column = 0; column < width; column++) sum += coefficients[row + column] * block[column];
    return sum;
  }

  /** Adds `factor` times the gradient of `combine` to `gradient`: at `row`, and for the shapes at `shapes`. */
  addGradient(
    block: Float64Array,
    coefficients: Float64Array,
    row: number,
    factor: number,
    gradient: Float64Array,
    shapes: number,
  ): void {
    const { width, components, shapeSize, markCount, cycle } = this.layout;
    for (let column = 0; column < width; column++) gradient[row + column] += factor * block[column];
    for (let component = 0; component < components; component++) {
      const first = cycle.knots + component * markCount;
      for (let shape = 0; shape < shapeSize; shape++) {
        const slopes = (shape + 1) * width;
        let sum = 0;
        for (let column = first; column < first + markCount; column++) {
          sum += coefficients[row + column] * block[slopes + column];
        }
        gradient[shapes + component * shapeSize + shape] += factor * sum;
      }
    }
  }

  /** Walks through the sequences once, awaiting `pace` every few thousand events. */
  async sweep(sequences: EventSequence[], visitor: Visitor, pace?: () => Promise<void>): Promise<void> {
    let unpaced = 0;
    for (const [number, sequence] of sequences.entries()) {
      const span = scoredSpan(sequence);
      if (!span) continue;
      this.restart(originOf(sequence));
      this.walk(sequence, 0, span.first);
      visitor.open?.(span.start - this.time, number);
      for (let from = span.first; from < sequence.times.length; from += SLICE) {
        const to = Math.min(from + SLICE, sequence.times.length);
        this.walk(sequence, from, to, visitor);
        unpaced += to - from;
        if (unpaced < SLICE) continue;
        unpaced = 0;
        await pace?.();
      }
      visitor.close?.(span.end - this.time);
    }
  }

  private walk({ times, marks }: EventSequence, from: number, to: number, visitor?: Visitor): void {
    for (let index = from; index < to; index++) {
      visitor?.event(times[index] - this.time, marks[index], index);
      this.push(times[index], marks[index]);
    }
  }
}
