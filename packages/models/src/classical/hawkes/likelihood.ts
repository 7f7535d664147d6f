import { type EventSequence, scoredSpan } from "@aftershock/events";
import { addScaled } from "@aftershock/numerics";
import { originOf } from "@aftershock/process";
import type { RateFactor } from "@aftershock/process/covariates";
import { HawkesFeatures, SLICE } from "./features";
import type { MixtureKernel } from "./kernel";
import type { HawkesModel } from "./layout";
import { MixtureScan } from "./mixture-scan";

export interface HawkesLikelihood {
  /** The log-likelihood of all scored events, in nats. */
  value: number;
  gradient: Float64Array;
  /** The integral of each feature over the scored time, as a feature block. */
  exposure: Float64Array;
}

type Pace = () => Promise<void>;

/** The exact log-likelihood and its gradient, in one pass. */
export async function hawkesLikelihood(
  model: HawkesModel,
  sequences: EventSequence[],
  pace?: Pace,
): Promise<HawkesLikelihood> {
  const { layout, point } = model;
  if (layout.gain) return multipliedLikelihood(model, layout.gain, sequences, pace);
  const { markCount, components, cycle } = layout;
  const features = new HawkesFeatures(model);
  const sums = { value: 0, gradient: new Float64Array(layout.size), exposure: features.createBlock() };
  const mixtures = layout.kernels(point).filter((kernel) => kernel.kind === "mixture");
  await (mixtures.length > 0
    ? scanMixtures(model, mixtures, sequences, sums, pace)
    : sweepFeatures(model, features, sequences, sums, pace));

  // So far the exposure holds the kernel mass that earlier events had left at each span's start, less the mass left at
  // its end. Each scored event adds its whole kernel, of mass 1.
  const counts = new Int32Array(markCount);
  for (const sequence of sequences) {
    const span = scoredSpan(sequence);
    if (!span) continue;
    cycle.addExposure(span.start, span.end - span.start, sums.exposure);
    countMarks(sequence.marks, span.first, counts);
  }
  for (let column = 0; column < components * markCount; column++) {
    sums.exposure[cycle.knots + column] += counts[column % markCount];
  }
  return withoutExposure(model, features, sums);
}

/** The same where `gain` multiplies the intensity. Wherever it changes, the kernels' remaining mass changes its weight. */
async function multipliedLikelihood(
  model: HawkesModel,
  gain: RateFactor,
  sequences: EventSequence[],
  pace?: Pace,
): Promise<HawkesLikelihood> {
  const { layout } = model;
  const { components } = layout;
  const features = new HawkesFeatures(model);
  const sums = { value: 0, gradient: new Float64Array(layout.size), exposure: features.createBlock() };
  const block = features.createBlock();
  const edge = features.createBlock();
  const addEdge = (time: number, weight: number): void => {
    features.read(features.waitUntil(time), -1, edge);
    addScaled(sums.exposure, weight, edge);
  };
  for (const sequence of sequences) {
    const span = scoredSpan(sequence);
    if (!span) continue;
    const { start, end } = span;
    const changes = gain.changesIn(start, end).reverse();
    const passTo = (time: number): void => {
      for (let next = changes.at(-1); next && next.time <= time; next = changes.at(-1)) {
        addEdge(next.time, next.fall);
        changes.pop();
      }
    };
    const event = (wait: number, mark: number, index: number): void => {
      passTo(sequence.times[index]);
      const factor = gain.at(sequence.times[index]);
      sums.value += Math.log(factor * addEvent(model, features, wait, mark, block, sums.gradient));
      for (let component = 0; component < components; component++)
        sums.exposure[layout.column(component, mark)] += factor;
    };
    const close = (): void => {
      passTo(end);
      addEdge(end, gain.at(end));
    };
    await features.sweep([sequence], { open: () => addEdge(start, -gain.at(start)), event, close }, pace);
    layout.cycle.withFactor(gain).addExposure(start, end - start, sums.exposure);
  }
  return withoutExposure(model, features, sums);
}

/** Takes the compensator off the value and the gradient. */
function withoutExposure(
  { layout, point }: HawkesModel,
  features: HawkesFeatures,
  sums: HawkesLikelihood,
): HawkesLikelihood {
  for (let row = 0; row < layout.shapeStart; row += layout.width) {
    sums.value -= features.combine(sums.exposure, point, row);
    features.addGradient(sums.exposure, point, row, -1, sums.gradient, layout.shapeStart);
  }
  return sums;
}

/** Adds the gradient of an event's log intensity, and returns the intensity. `block` is scratch. */
function addEvent(
  { layout, point }: HawkesModel,
  features: HawkesFeatures,
  wait: number,
  mark: number,
  block: Float64Array,
  gradient: Float64Array,
): number {
  features.read(wait, 0, block);
  const intensity = features.combine(block, point, mark * layout.width);
  features.addGradient(block, point, mark * layout.width, 1 / intensity, gradient, layout.shapeStart);
  return intensity;
}

async function scanMixtures(
  model: HawkesModel,
  kernels: MixtureKernel[],
  sequences: EventSequence[],
  sums: HawkesLikelihood,
  pace?: Pace,
): Promise<void> {
  const scan = new MixtureScan(model, kernels, sums.gradient);
  let unpaced = 0;
  for (const sequence of sequences) {
    const span = scoredSpan(sequence);
    if (!span) continue;
    scan.restart(originOf(sequence));
    for (let from = 0, to = 0; from <= sequence.times.length; from = Math.max(to, from + 1)) {
      if (from === span.first) scan.addEdge(span.start, -1, sums.exposure);
      to = Math.min(from + SLICE, from < span.first ? span.first : sequence.times.length);
      sums.value += scan.scan(sequence, from, to, from >= span.first);
      unpaced += to - from;
      if (unpaced < SLICE) continue;
      unpaced = 0;
      await pace?.();
    }
    scan.addEdge(span.end, 1, sums.exposure);
  }
}

function sweepFeatures(
  model: HawkesModel,
  features: HawkesFeatures,
  sequences: EventSequence[],
  sums: HawkesLikelihood,
  pace?: Pace,
): Promise<void> {
  const block = features.createBlock();
  const edge = features.createBlock();
  const addEdge = (wait: number, sign: number): void => {
    features.read(wait, -1, edge);
    addScaled(sums.exposure, sign, edge);
  };
  const event = (wait: number, mark: number): void => {
    sums.value += Math.log(addEvent(model, features, wait, mark, block, sums.gradient));
  };
  return features.sweep(
    sequences,
    { open: (wait) => addEdge(wait, -1), event, close: (wait) => addEdge(wait, 1) },
    pace,
  );
}

function countMarks(marks: Int32Array, first: number, counts: Int32Array): void {
  for (let index = first; index < marks.length; index++) counts[marks[index]]++;
}
