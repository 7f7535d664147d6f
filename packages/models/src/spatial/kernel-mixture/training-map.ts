import { Random } from "@aftershock/base";
import type { EventLog } from "@aftershock/events";
import type { NetworkContext } from "../../neural/network";
import type { Columns, Frame } from "../frame";
import { fromTraining } from "../needs";
import { keyOf, squaredGap } from "../sites";
import { SmoothedMap } from "../smoothed-map";

/** An event's companions are those within this many places of it in its sequence. */
const COMPANIONS = 128;
/** In standard units: about the size of a passing cluster. */
const NEAR = 0.03;
const STRANGERS = 512;

/**
 * The smoothed map of the training events, as one part of the background. While training, an event is scored without
 * the kernels of its companions: new events will have no part in the map either, and the network would otherwise learn
 * to trust the map where it should follow the latest events.
 */
export class TrainingMap {
  readonly map: SmoothedMap;
  /** In training only, by position: its log-density once that is known, and where among the events it is. */
  private readonly known?: Map<string, { log?: number; kernels?: Int32Array; event?: number }>;

  constructor({ parameters, train }: NetworkContext, frame: Frame, count: number) {
    const measure = fromTraining(train, (log) => declusteredMap(log, frame, count));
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
      const companions = kernels
        ?.subarray(Math.max(0, event - COMPANIONS), event + COMPANIONS)
        .filter((kernel) => kernel >= 0);
      const found = Math.log(
        this.map.density(
          positions.map((axis) => axis[query]),
          companions,
        ),
      );
      this.known?.set(key, { log: found });
      return found;
    });
  }
}

/**
 * So that one great burst does not rule the map, each event counts for less the more earlier companions lie near it,
 * against the number that would if they were strangers from anywhere in the data.
 */
function declusteredMap({ sequences }: EventLog, frame: Frame, count: number): Float64Array {
  const random = new Random(count);
  const tracks = sequences.map(({ positions = [] }) => frame.standardise(positions));
  const positions = Array.from(frame.scales, (_, axis) =>
    Float64Array.from(tracks.flatMap((track) => [...track[axis]])),
  );
  const total = positions[0].length;
  const strangers = Int32Array.from({ length: STRANGERS }, () => random.integer(total));
  const weights = new Float64Array(total);
  let event = 0;
  for (const [{ length }] of tracks) {
    for (const first = event; event < first + length; event++) {
      const companions = Math.min(COMPANIONS, event - first);
      let found = 0;
      let usual = 0;
      for (let back = 1; back <= companions; back++)
        if (squaredGap(positions, event, event - back) < NEAR * NEAR) found++;
      for (const stranger of strangers) if (squaredGap(positions, event, stranger) < NEAR * NEAR) usual++;
      weights[event] = (1 + (usual * companions) / STRANGERS) / (1 + found);
    }
  }
  return SmoothedMap.measure(positions, count, weights, random);
}
