import { type EventSequence, scoredSpan } from "@aftershock/events";
import { addScaled } from "@aftershock/numerics";
import { originOf } from "@aftershock/process";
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
  const { width, shapeStart, markCount, components, cycle } = layout;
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
  for (let row = 0; row < shapeStart; row += width) {
    sums.value -= features.combine(sums.exposure, point, row);
    features.addGradient(sums.exposure, point, row, -1, sums.gradient, shapeStart);
  }
  return sums;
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
  { layout, point }: HawkesModel,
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
    features.read(wait, 0, block);
    const intensity = features.combine(block, point, mark * layout.width);
    features.addGradient(block, point, mark * layout.width, 1 / intensity, sums.gradient, layout.shapeStart);
    sums.value += Math.log(intensity);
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
