import { type EventLog, scoredSpan } from "@aftershock/events";
import { dot } from "@aftershock/numerics";
import { originOf } from "@aftershock/process";
import { type Cells, cellAt, type Excitation } from "@aftershock/process/covariates";
import { countScored } from "../training-counts";
import { HawkesFeatures } from "./features";
import type { HawkesModel } from "./layout";

/** A model's rate in each cell and at each event, as background and excitation. Its layout has no covariates. */
export async function splitRate(
  model: HawkesModel,
  train: EventLog,
  { edges, exposures }: Cells,
  isMultiplied: boolean,
  pace: () => Promise<void>,
): Promise<{ background: Float64Array; excitation: Excitation }> {
  const { layout, point } = model;
  const { cycle, width } = layout;
  const totals = layout.totals(point);
  const background = exposures.map((exposure, cell) => {
    const length = edges[cell + 1] - edges[cell];
    const shares = new Float64Array(cycle.knots);
    cycle.addExposure(edges[cell], length, shares);
    return (exposure * dot(shares, totals)) / length;
  });

  const { events } = countScored(train);
  const excitation = {
    isMultiplied,
    cells: new Int32Array(events),
    ratios: new Float64Array(events),
    masses: exposures.map(() => 0),
  };
  const features = new HawkesFeatures(model);
  const block = features.createBlock();
  /** Minus the excitation that the events so far have still to give, `wait` after the last of them. */
  const antiderivative = (wait: number): number => {
    features.read(wait, -1, block);
    return features.combine(block.fill(0, 0, cycle.knots), totals, 0);
  };
  let times: Float64Array;
  let last = 0;
  let reached = 0;
  let count = 0;
  const passTo = (wait: number): void => {
    let before = antiderivative(reached);
    for (let cell = cellAt(edges, last + reached); reached < wait; cell++) {
      reached = cell + 2 < edges.length ? Math.max(reached, Math.min(wait, edges[cell + 1] - last)) : wait;
      const after = antiderivative(reached);
      excitation.masses[cell] += after - before;
      before = after;
    }
  };
  const open = (wait: number, index: number): void => {
    const sequence = train.sequences[index];
    times = sequence.times;
    last = times[(scoredSpan(sequence)?.first ?? 0) - 1] ?? originOf(sequence);
    reached = wait;
  };
  const event = (wait: number, mark: number, index: number): void => {
    passTo(wait);
    last = times[index];
    reached = 0;
    features.read(wait, 0, block);
    const baseline = cycle.interpolate(point, mark * width, last);
    excitation.cells[count] = cellAt(edges, last);
    excitation.ratios[count++] = features.combine(block.fill(0, 0, cycle.knots), point, mark * width) / baseline;
  };
  await features.sweep(train.sequences, { open, event, close: passTo }, pace);
  return { background, excitation };
}
