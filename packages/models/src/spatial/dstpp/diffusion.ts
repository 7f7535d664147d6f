import type { Random } from "@aftershock/base";
import { tf } from "@aftershock/tensor";
import { CLOUD_POINTS, Cloud, latticeNoise } from "../../neural/heads/cloud";
import type { NetworkContext } from "../../neural/network";
import type { Columns } from "../frame";
import { Coding } from "./coding";
import { Denoiser } from "./denoiser";
import type { DiffusionState } from "./encoder";
import type { DstppOptions } from "./options";
import { drawNoise, fieldOf, sampleAncestrally, sampleFast, type Watcher } from "./samplers";

/** Points go through the denoiser this many at a time, so that its layers stay in cache. */
export const POINTS_PER_SLICE = 1024;

/** The diffusion over the next wait and position. Histories are rows of a state, and waits are in mean gaps. */
export class Diffusion {
  readonly coding: Coding;
  readonly denoiser: Denoiser;
  readonly options: DstppOptions;
  private readonly lattice: Float32Array;

  constructor(context: NetworkContext<DstppOptions>) {
    this.options = context.spec.options;
    this.coding = new Coding(context);
    this.denoiser = new Denoiser(context, this.coding);
    this.lattice = latticeNoise(this.coding.size);
  }

  /** One draw for each of `rows`, by the sampler that the options name. `watch` is shown each slice's steps. */
  draw(
    state: DiffusionState,
    rows: Int32Array,
    random: Random,
    watch?: Watcher,
  ): { waits: Float64Array; positions: Columns } {
    const { sampler, fastSteps, diffusionSteps } = this.options;
    const { size } = this.coding;
    const points = drawNoise(rows.length * size, random);
    for (let from = 0; from < rows.length; from += POINTS_PER_SLICE) {
      const own = points.subarray(from * size, (from + POINTS_PER_SLICE) * size);
      tf.tidy(() => {
        const field = fieldOf(
          this.denoiser,
          this.denoiser.condition(state, rows.subarray(from, from + POINTS_PER_SLICE)),
        );
        if (sampler === "fast") sampleFast(field, own, fastSteps, watch);
        else sampleAncestrally(field, own, diffusionSteps, random, watch);
      });
    }
    return this.coding.decode(points);
  }

  /** Each history's cloud, whose positions are standard. It depends on the history alone: nothing in it is random. */
  clouds(state: DiffusionState, rows: number[]): Cloud[] {
    const { coding, lattice } = this;
    const clouds: Cloud[] = [];
    const stride = POINTS_PER_SLICE / CLOUD_POINTS;
    for (let from = 0; from < rows.length; from += stride) {
      const own = rows.slice(from, from + stride);
      const points = new Float32Array(own.length * lattice.length);
      const histories = new Int32Array(own.length * CLOUD_POINTS);
      for (const [index, row] of own.entries()) {
        points.set(lattice, index * lattice.length);
        histories.fill(row, index * CLOUD_POINTS);
      }
      tf.tidy(() =>
        sampleFast(fieldOf(this.denoiser, this.denoiser.condition(state, histories)), points, this.options.fastSteps),
      );
      for (let start = 0; start < points.length; start += lattice.length) {
        const [times, ...positions] = coding.columnsOf(points.subarray(start, start + lattice.length));
        clouds.push(
          new Cloud(
            times.map((value) => coding.logWait(value)),
            positions,
          ),
        );
      }
    }
    return clouds;
  }
}
