import { Random } from "@aftershock/base";
import type { EventLog } from "@aftershock/events";
import type { NetworkContext } from "../../neural/network";
import type { Columns, Frame } from "../frame";
import { fromTraining } from "../needs";
import { keyOf, squaredGap } from "../sites";
import { SmoothedMap } from "../smoothed-map";

/** An event's neighbours are the events up to this many before or after it in its sequence. */
const NEIGHBOURS = 128;
/** In standard units: about the radius of a short-lived cluster. */
const NEAR = 0.03;
const REFERENCE_EVENTS = 512;

/**
 * The smoothed map of the training events, as one part of the background. In training, an event is scored without the
 * kernels of its neighbours. New events will not be in the map either, and the network would otherwise learn to trust
 * the map where it should follow the latest events.
 */
export class TrainingMap {
  readonly map: SmoothedMap;
  /** In training only, by position: its log-density once that is known, and where among the events it is. */
  private readonly known?: Map<string, { log?: number; kernels?: Int32Array; event?: number }>;

  /** `smoothed` are the numbers of a map that has already been declustered, if there is one. */
  constructor({ parameters, train }: NetworkContext, frame: Frame, count: number, smoothed?: ArrayLike<number>) {
    const measure = fromTraining(train, (log) => smoothed ?? declusteredMap(log, frame, count));
    this.map = new SmoothedMap(parameters.fixed("background.map", measure), frame.dimensions);
    if (!train) return;
    const { centres } = this.map;
    const kernelAt = new Map(Array.from(centres[0], (_, kernel) => [keyOf(centres, kernel), kernel]));
    this.known = new Map();
    for (const sequence of train.sequences) {
      const positions = frame.standardise(sequence.positions ?? []);
      const keys = Array.from(positions[0], (_, event) => keyOf(positions, event));
      const kernels = Int32Array.from(keys, (key) => kernelAt.get(key) ?? -1);
      for (const [event, key] of keys.entries()) this.known.set(key, { kernels, event });
    }
  }

  logDensities(positions: Columns): Float32Array {
    return Float32Array.from(positions[0], (_, query) => {
      const key = this.known ? keyOf(positions, query) : "";
      const { log, kernels, event = 0 } = this.known?.get(key) ?? {};
      if (log !== undefined) return log;
      const neighbours = kernels
        ?.subarray(Math.max(0, event - NEIGHBOURS), event + NEIGHBOURS)
        .filter((kernel) => kernel >= 0);
      const found = Math.log(
        this.map.density(
          positions.map((axis) => axis[query]),
          neighbours,
        ),
      );
      this.known?.set(key, { log: found });
      return found;
    });
  }
}

/**
 * A map in which one large burst does not dominate. Each event is weighted down by the number of its earlier neighbours
 * that lie near it, relative to the number expected of events drawn at random from the whole data.
 */
function declusteredMap({ sequences }: EventLog, frame: Frame, count: number): Float64Array {
  const random = new Random(count);
  const bySequence = sequences.map(({ positions = [] }) => frame.standardise(positions));
  const positions = Array.from(frame.scales, (_, axis) =>
    Float64Array.from(bySequence.flatMap((columns) => [...columns[axis]])),
  );
  const total = positions[0].length;
  const references = Int32Array.from({ length: REFERENCE_EVENTS }, () => random.integer(total));
  const weights = new Float64Array(total);
  let event = 0;
  for (const [{ length }] of bySequence) {
    for (const first = event; event < first + length; event++) {
      const neighbours = Math.min(NEIGHBOURS, event - first);
      let found = 0;
      let usual = 0;
      for (let back = 1; back <= neighbours; back++)
        if (squaredGap(positions, event, event - back) < NEAR * NEAR) found++;
      for (const reference of references) if (squaredGap(positions, event, reference) < NEAR * NEAR) usual++;
      weights[event] = (1 + (usual * neighbours) / REFERENCE_EVENTS) / (1 + found);
    }
  }
  return SmoothedMap.measure(positions, count, weights, random);
}
