import { type EventLog, scoredSpan } from "@aftershock/events";
import type { Columns, Frame } from "../frame";
import type { MagnitudeLaw } from "../magnitudes";
import type { SmoothedMap } from "../smoothed-map";
import { type Candidate, strengthOf, weakest } from "./triggering";

/** One sequence in standard units, with the cut-off worked out. */
export interface Catalogue {
  times: Float64Array;
  positions: Columns;
  magnitudes: Float64Array;
  /** The last event that each one can trigger. It is the number of events for those that are never forgotten. */
  lastChildren: Int32Array;
  /** The background's density at each event; 1 where the position is missing, since the event then counts in time alone. */
  backgrounds: Float64Array;
  /** The scored events are those from `first` on, and the scored time is (0, end]. */
  first: number;
  end: number;
}

export interface Units {
  frame: Frame;
  magnitudes: MagnitudeLaw;
  meanGap: number;
  window: number;
}

export async function cataloguesOf(log: EventLog, units: Units, pause: () => Promise<void>): Promise<Catalogue[]> {
  const catalogues: Catalogue[] = [];
  for (const sequence of log.sequences) {
    const span = scoredSpan(sequence);
    if (!span) continue;
    const inGaps = (time: number): number => (time - span.start) / units.meanGap;
    const times = sequence.times.map(inGaps);
    const magnitudes = times.map((_, event) => units.magnitudes.standardise(sequence.magnitudes?.[event]));
    const lastChildren = new Int32Array(times.length).fill(times.length);
    const parents: (Candidate & { event: number })[] = [];
    for (let event = 0; event < times.length; event++) {
      if (event % 4096 === 0) await pause();
      if (parents.length === units.window)
        lastChildren[parents.splice(weakest(parents, times[event]), 1)[0].event] = event;
      parents.push({ event, time: times[event], strength: strengthOf(magnitudes[event]) });
    }
    const positions = units.frame.standardise(sequence.positions ?? []);
    const backgrounds = new Float64Array(times.length).fill(1);
    catalogues.push({
      times,
      positions,
      magnitudes,
      lastChildren,
      backgrounds,
      first: span.first,
      end: inGaps(span.end),
    });
  }
  return catalogues;
}

/** Fills in the catalogues' `backgrounds`. */
export async function applyBackground(
  catalogues: Catalogue[],
  background: SmoothedMap,
  pause: () => Promise<void>,
): Promise<void> {
  // Overlapping windows of one catalogue repeat their events.
  const known = new Map<string, number>();
  for (const { positions, backgrounds, first } of catalogues) {
    for (let event = first; event < backgrounds.length; event++) {
      if (event % 1024 === first % 1024) await pause();
      const point = positions.map((axis) => axis[event]);
      if (Number.isNaN(point[0])) continue;
      const key = point.join();
      backgrounds[event] = known.get(key) ?? background.density(point);
      if (known.size < 1e6) known.set(key, backgrounds[event]);
    }
  }
}
