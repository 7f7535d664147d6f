import type { EventSequence } from "@aftershock/events";
import type { Ancestry } from "@aftershock/process";
import {
  endOf,
  type Instants,
  type Lifetimes,
  originOf,
  type Pace,
  type Particles,
  type Trace,
} from "@aftershock/process";
import { HawkesFeatures } from "./features";
import { type Kernel, kernelAt } from "./kernel";
import type { HawkesModel } from "./layout";

/** A linear Hawkes process adds its particles up as they are, so every influence has a closed form. */
export class HawkesParticles implements Particles {
  private readonly kernels: Kernel[];
  private readonly markCount: number;

  constructor(
    private readonly model: HawkesModel,
    private readonly sequence: EventSequence,
  ) {
    this.kernels = model.layout.kernels(model.point);
    this.markCount = model.layout.markCount;
  }

  intensity(at: Instants): Float64Array {
    const { heights } = this.sumParticles(this.sequence.times.keys(), at);
    return heights.map(
      (height, cell) => height + this.baseline(cell % this.markCount, at.times[Math.floor(cell / this.markCount)]),
    );
  }

  async lifetimes(first: number, end: number, pace: Pace): Promise<Lifetimes> {
    const { markCount, kernels, sequence } = this;
    const finish = endOf(sequence);
    const net = new Float64Array((end - first) * markCount);
    for (let event = first; event < end; event++) {
      for (const [component, kernel] of kernels.entries()) {
        const spent = kernelAt(kernel, finish - sequence.times[event], -1) - kernelAt(kernel, 0, -1);
        for (let mark = 0; mark < markCount; mark++) {
          net[(event - first) * markCount + mark] += spent * this.ratio(mark, component, sequence.marks[event]);
        }
      }
      if (event % 4096 === 0) await pace();
    }
    return { net, absolute: net, abandoned: 0 };
  }

  async trace(members: number[], at: Instants): Promise<Trace> {
    const { heights, masses } = this.sumParticles(members.values(), at);
    const cumulative = masses.map((mass, cell) => Math.max(mass - masses[cell % this.markCount], 0));
    return { particle: heights, influence: heights, cumulative, absolute: cumulative.slice(-this.markCount) };
  }

  attribute(event: number): ReturnType<Particles["attribute"]> {
    const { times, marks } = this.sequence;
    const baseline = this.baseline(marks[event], times[event]);
    const influences = new Float64Array(event).map((_, source) => this.effect(source, event));
    return { intensity: influences.reduce((sum, influence) => sum + influence, baseline), baseline, influences };
  }

  async coupling(events: number[]): Promise<Float64Array> {
    return new Float64Array(events.length ** 2);
  }

  async ancestry(first: number, end: number, pace: Pace): Promise<Ancestry[]> {
    const { times, marks } = this.sequence;
    const { layout, point } = this.model;
    const features = new HawkesFeatures(this.model);
    const block = features.createBlock();
    const [kernel] = this.kernels;
    const latest = new Int32Array(this.markCount).fill(-1);
    const found: Ancestry[] = [];
    features.restart(originOf(this.sequence));
    for (let event = 0; event < end; event++) {
      if (event >= first) {
        features.read(features.waitUntil(times[event]), 0, block);
        const intensity = features.combine(block, point, marks[event] * layout.width);
        // Under a kernel that only falls, the latest event of a mark outweighs all its earlier ones.
        const candidates = [...latest].filter((source) => source >= 0);
        if (kernel.kind === "compact" && kernel.mode > 0) {
          for (let source = event - 1; times[event] - times[source] < kernel.reach; source--) candidates.push(source);
        }
        const backgroundProbability = this.baseline(marks[event], times[event]) / intensity;
        const ancestry: Ancestry = { backgroundProbability, parent: null, parentProbability: 0 };
        for (const source of candidates) {
          const probability = this.effect(source, event) / intensity;
          if (probability > ancestry.parentProbability)
            Object.assign(ancestry, { parent: source, parentProbability: probability });
        }
        found.push(ancestry);
      }
      features.push(times[event], marks[event]);
      latest[marks[event]] = event;
      if (event % 4096 === 0) await pace();
    }
    return found;
  }

  /** The sum of the members' particles, and its integral so far, each [moments, marks]. */
  private sumParticles(members: Iterator<number>, at: Instants): { heights: Float64Array; masses: Float64Array } {
    const { times, marks } = this.sequence;
    const { layout, point } = this.model;
    const { markCount } = this;
    const features = new HawkesFeatures(this.model);
    const height = features.createBlock();
    const mass = features.createBlock();
    const counts = new Float64Array(markCount);
    const heights = new Float64Array(at.times.length * markCount);
    const masses = new Float64Array(heights.length);
    features.restart(Math.min(originOf(this.sequence), at.times[0]));
    let next = members.next();
    for (const [moment, time] of at.times.entries()) {
      for (; !next.done && next.value < at.seen[moment]; next = members.next()) {
        features.push(times[next.value], marks[next.value]);
        counts[marks[next.value]]++;
      }
      features.read(features.waitUntil(time), 0, height);
      features.read(features.waitUntil(time), -1, mass);
      height.fill(0, 0, layout.cycle.knots);
      for (let column = layout.cycle.knots; column < layout.width; column++) {
        mass[column] += counts[(column - layout.cycle.knots) % markCount];
      }
      for (let mark = 0; mark < markCount; mark++) {
        heights[moment * markCount + mark] = features.combine(height, point, mark * layout.width);
        masses[moment * markCount + mark] = features.combine(mass, point, mark * layout.width);
      }
    }
    return { heights, masses };
  }

  private baseline(mark: number, time: number): number {
    return this.model.layout.cycle.interpolate(this.model.point, mark * this.model.layout.width, time);
  }

  private ratio(target: number, component: number, source: number): number {
    const { layout, point } = this.model;
    return point[target * layout.width + layout.column(component, source)];
  }

  /** What one event adds to the intensity of a later one. */
  private effect(source: number, event: number): number {
    const { times, marks } = this.sequence;
    let effect = 0;
    for (const [component, kernel] of this.kernels.entries()) {
      const ratio = this.ratio(marks[event], component, marks[source]);
      if (ratio > 0) effect += ratio * kernelAt(kernel, times[event] - times[source]);
    }
    return effect;
  }
}
