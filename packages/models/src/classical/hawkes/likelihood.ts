import type { EventSequence } from "@aftershock/events";
import { addScaled } from "../../numerics/linear-algebra";
import { HawkesFeatures } from "./features";
import type { HawkesModel } from "./layout";

export interface HawkesLikelihood {
  /** The log-likelihood of all scored events, in nats. */
  value: number;
  gradient: Float64Array;
  /** The integral of each feature over the scored time, as a feature block. */
  exposure: Float64Array;
}

/** The exact log-likelihood and its gradient, in one pass. */
export async function hawkesLikelihood(
  model: HawkesModel,
  sequences: EventSequence[],
  pace?: () => Promise<void>,
): Promise<HawkesLikelihood> {
  const { layout, point } = model;
  const { width, shapeStart, markCount, components, cycle } = layout;
  const features = new HawkesFeatures(model);
  const block = features.createBlock();
  const edge = features.createBlock();
  const exposure = features.createBlock();
  const gradient = new Float64Array(layout.size);
  const counts = new Float64Array(markCount);
  const logs = new LogSum();
  const addEdge = (wait: number, sign: number): void => {
    features.read(wait, -1, edge);
    addScaled(exposure, sign, edge);
  };
  await features.sweep(
    sequences,
    {
      open: (wait) => addEdge(wait, -1),
      event: (wait, mark) => {
        features.read(wait, 0, block);
        const intensity = features.combine(block, point, mark * width);
        features.addGradient(block, point, mark * width, 1 / intensity, gradient, shapeStart);
        logs.add(intensity);
        counts[mark]++;
      },
      close: (wait, start, length) => {
        addEdge(wait, 1);
        cycle.addExposure(start, length, exposure);
      },
    },
    pace,
  );
  // Each scored event brings a whole unit of mass; the edges add what came before and take away what is left over.
  for (let column = 0; column < components * markCount; column++) {
    exposure[cycle.knots + column] += counts[column % markCount];
  }
  let value = logs.total();
  for (let row = 0; row < shapeStart; row += width) {
    value -= features.combine(exposure, point, row);
    features.addGradient(exposure, point, row, -1, gradient, shapeStart);
  }
  return { value, gradient, exposure };
}

/** Σ log x, taking one logarithm for many terms. */
class LogSum {
  private sum = 0;
  private product = 1;

  add(factor: number): void {
    this.product *= factor;
    if (this.product > 1e-100 && this.product < 1e100) return;
    this.sum += Math.log(this.product);
    this.product = 1;
  }

  total(): number {
    return this.sum + Math.log(this.product);
  }
}
