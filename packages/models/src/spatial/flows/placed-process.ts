import type { Random } from "@aftershock/base";
import type { EventSequence } from "@aftershock/events";
import type { NextEventLaw, PointProcess, Waits } from "@aftershock/process";
import type { Columns } from "../frame";

/** The law of a position given its event's time alone. All are in the data's units. */
export interface PlacesInTime {
  logDensity(times: Float64Array, positions: Columns): Float64Array;
  mean(times: Float64Array): Columns;
  sample(times: Float64Array, random: Random): Columns;
  dispose(): void;
}

/** A process of times and marks whose events are also given positions. */
export function placedProcess(timing: PointProcess, places: PlacesInTime): PointProcess {
  const placed = (law: NextEventLaw, lastTimes: Float64Array): NextEventLaw => {
    const timesOf = ({ rows, waits }: Waits): Float64Array => waits.map((wait, query) => lastTimes[rows[query]] + wait);
    return {
      size: law.size,
      intensity: law.intensity.bind(law),
      logIntensity: law.logIntensity?.bind(law),
      compensator: law.compensator?.bind(law),
      tail: law.tail?.bind(law),
      moments: law.moments?.bind(law),
      integrate: law.integrate?.bind(law),
      sample: law.sample?.bind(law),
      space: {
        logDensity: (at, _marks, positions) => places.logDensity(timesOf(at), positions),
        mean: (at) => places.mean(timesOf(at)),
        sample: (at, _marks, random) => places.sample(timesOf(at), random),
      },
    };
  };
  return {
    memory: timing.memory,
    drawsParameters: timing.drawsParameters,
    *read(sequences, from) {
      for (const block of timing.read(sequences, from)) {
        const lastTimes = Float64Array.from(block.seen, (seen, row) => timeAfter(sequences[block.sequence[row]], seen));
        yield { ...block, law: placed(block.law, lastTimes) };
      }
    },
    branch(history, count, random) {
      const paths = timing.branch(history, count, random);
      let lastTimes = new Float64Array(count).fill(timeAfter(history, history.times.length));
      return {
        law: () => placed(paths.law(), lastTimes),
        advance(events) {
          lastTimes = lastTimes.map((time, path) => time + events.waits[path]);
          paths.advance(events);
        },
        keep(kept) {
          lastTimes = Float64Array.from(kept, (path) => lastTimes[path]);
          paths.keep(kept);
        },
        dispose: () => paths.dispose(),
      };
    },
    dispose() {
      timing.dispose();
      places.dispose();
    },
  };
}

/** The time from which the wait after the first `seen` events is counted. */
function timeAfter({ times, window }: EventSequence, seen: number): number {
  return seen > 0 ? times[seen - 1] : (window?.start ?? 0);
}
