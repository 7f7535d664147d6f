import type { Random } from "@aftershock/base";
import { mean, standardDeviation } from "@aftershock/numerics";

const LEAST_GAPS = 6;
const MOST_GAPS = 200;
/** Gaps whose standard deviation is below this share of their mean keep a schedule. */
const MOST_VARIATION = 0.25;
/** With more events than this in a horizon, where the schedule stands no longer matters to the count. */
const MOST_EVENTS = 500;

/** A stream whose events come at nearly equal gaps. */
export interface Schedule {
  gap: number;
  /** The events of one path, as times after the origin. */
  draw(random: Random): number[];
}

/** Undefined unless the latest gaps are nearly equal, and the next event is not overdue. */
export function findSchedule(times: Float64Array, origin: number, horizon: number): Schedule | undefined {
  const recent = times.subarray(-MOST_GAPS - 1);
  const gaps = recent.slice(1).map((time, event) => time - recent[event]);
  const gap = mean(gaps);
  if (gaps.length < LEAST_GAPS || horizon > MOST_EVENTS * gap) return undefined;
  // A few gaps are alike by chance more easily than many.
  if (!(standardDeviation(gaps) < MOST_VARIATION * gap * Math.min(1, gaps.length / 15))) return undefined;
  const quiet = origin - recent[recent.length - 1];
  const firsts = gaps.filter((length) => length > quiet);
  if (firsts.length === 0) return undefined;
  // Lateness that is made up at the next event does not add up: such times keep to a timetable.
  const lateness = recent.map((time, event) => time - recent[0] - event * gap);
  const keepsTimetable = gaps.length >= 20 && standardDeviation(lateness) < standardDeviation(gaps);
  const pick = (values: Float64Array, random: Random): number => values[random.integer(values.length)];
  const draw = (random: Random): number[] => {
    const offsets: number[] = [];
    for (let offset = pick(firsts, random) - quiet; offset <= horizon + 1e-9 * gap; ) {
      offsets.push(Math.min(offset, horizon));
      const due = (offsets.length + 1) * gap - quiet - lateness[lateness.length - 1];
      offset = keepsTimetable ? Math.max(offset, due + pick(lateness, random)) : offset + pick(gaps, random);
    }
    return offsets;
  };
  return { gap, draw };
}
