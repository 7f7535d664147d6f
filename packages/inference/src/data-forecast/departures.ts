// States of a stream that its past errors say nothing about. Each gets a wide law that rests on assumption, and a warning.
import { type Clock, formatDuration, roundedEnds } from "@aftershock/events";
import { normalQuantile } from "@aftershock/numerics";
import type { Stream } from "@aftershock/process/calendar";
import { type CountLaw, lawWith } from "./count-law";
import type { StreamClock } from "./stream-clock";

export interface Departure {
  law: CountLaw;
  warning: string;
}

interface Present {
  stream: Stream;
  own: StreamClock;
  clock: Clock;
  origin: number;
  horizon: number;
  /** The law that past errors give. */
  usual: CountLaw;
}

export function findDeparture(present: Present): Departure | undefined {
  return silenceOf(present) ?? growthOf(present) ?? surgeOf(present);
}

/** A stream has fallen silent once it lacks this many events, and twice as many as in any gap among the latest. */
const SILENT_EVENTS = 12;
const JUDGED_EVENTS = 1000;

/** A silent stream stays so or resumes. One silence in four is taken to last as long again. */
function silenceOf({ stream: { times, end }, own, clock, origin, horizon }: Present): Departure | undefined {
  const last = times[times.length - 1];
  const quiet = own.exposureThrough(end) - own.exposureThrough(last);
  const from = Math.max(
    times[0],
    Math.min(times[Math.max(0, times.length - 50)], last - Math.max(horizon, end - last)),
  );
  const rate = (times.length - own.countThrough(from)) / (own.exposureThrough(last) - own.exposureThrough(from));
  if (!(rate * quiet > SILENT_EVENTS && rate < Infinity)) return undefined;
  // A silence that also fell a year ago is a season.
  const opening = last + (end - last) / 8 - (own.year ?? Infinity);
  const hasYearBefore = opening > times[0] && opening < last;
  if (hasYearBefore && own.countThrough(opening) === own.countThrough(opening + 0.75 * (end - last))) return undefined;
  const exposures = times.slice(-JUDGED_EVENTS).map(own.exposureThrough);
  if (exposures.some((exposure, event) => 2 * (exposure - exposures[event - 1]) >= quiet)) return undefined;

  const ahead = own.exposureThrough(origin + horizon) - own.exposureThrough(origin);
  const resumes = Math.max(0.1, 1 - (quiet / (ahead + quiet)) ** 2);
  const mean = rate * ahead * (0.5 + 0.5 * resumes);
  const resumed = lawWith(mean, mean + (0.05 + 0.3 * (1 - resumes)) * mean ** 2);
  const span = roundedEnds({ start: last + Math.max(own.step, 1e-3 * (end - last)), end: origin }, clock, "inwards");
  return {
    law: (level) => (level <= 1 - resumes ? 0 : resumed((level - 1 + resumes) / resumes)),
    warning:
      `Nothing has been recorded for ${formatDuration(end - last, clock)}, in which about ${rough(rate * quiet)} events ` +
      "would be usual. The forecast allows both that the stream has stopped and that it resumes. If the data merely " +
      `end earlier, pass --unobserved ${span.join("..")}.`,
  };
}

const EARLIER_WINDOWS = 400;

/** The counts and rates of adjoining windows, the latest first. Those that were all but closed have no rate. */
function latestWindows({ stream, own }: Present, length: number): { counts: number[]; rates: number[] } {
  const size = Math.min(EARLIER_WINDOWS, Math.floor((stream.end - stream.start) / length));
  const edges = Array.from({ length: size + 1 }, (_, back) => stream.end - back * length);
  const seen = edges.map(own.countThrough);
  const exposures = edges.map(own.exposureThrough);
  const counts = seen.slice(1).map((count, back) => seen[back] - count);
  const rates = counts.map((count, back) => {
    const exposure = exposures[back] - exposures[back + 1];
    return exposure > 0.2 * length ? count / exposure : Number.NaN;
  });
  return { counts, rates };
}

const LEAST_GROWTH = 1.3;
/** In standard deviations of the difference of two Poisson counts. */
const SURE_RISE = 1.5;

/** Three steep rises in a row, to a rate never seen before, may go on or level off. */
function growthOf(present: Present): Departure | undefined {
  const { own, clock, origin, horizon, usual } = present;
  for (const parts of [1, 4, 16]) {
    const { counts, rates } = latestWindows(present, horizon / parts);
    const isRising = [0, 1, 2].every((back) => rates[back] > LEAST_GROWTH * rates[back + 1]);
    if (!isRising || counts[0] < 30 || counts[3] < 2 || rates.some((rate) => rate > rates[0])) continue;
    // One swarm after a few counts that rose by chance is no growth.
    const isSure = (back: number): boolean =>
      counts[back] - counts[back + 1] > SURE_RISE * Math.sqrt(counts[back] + counts[back + 1]);
    if (!isSure(0) || !isSure(1)) continue;
    const growth = Math.log(rates[0] / rates[2]) / 2;
    const level = rates[0] * (own.exposureThrough(origin + horizon) - own.exposureThrough(origin));
    // The log of what unchecked growth would multiply the count by, held to a thousandfold.
    const unchecked = Math.min(7, growth * parts);
    return {
      law: (share) => Math.max(usual(share), level * Math.exp(unchecked * (0.6 + 0.5 * normalQuantile(share)))),
      warning:
        `The rate has been multiplying by about ${Math.exp(growth).toPrecision(2)} every ${formatDuration(horizon / parts, clock)}, ` +
        "which may be explosive. The forecast allows both that this goes on and that it levels off, and is a rough guide only.",
    };
  }
  return undefined;
}

/** What a surge like none before it adds to a calm count is taken to be unsure by a factor of several. */
function surgeOf(present: Present): Departure | undefined {
  const { clock, horizon, usual } = present;
  const [latest, ...earlier] = latestWindows(present, horizon).counts;
  const highest = Math.max(...earlier);
  if (!(earlier.length >= 5 && latest > 2 * highest + 4 * Math.sqrt(highest + 4))) return undefined;
  const calm = Math.min(usual(0.05), earlier.toSorted((a, b) => a - b)[earlier.length >> 1]);
  const more = Math.max(0.15 * (latest - calm), usual(0.5) - calm);
  return {
    law: (level) => calm + more * Math.exp(Math.min(1.3 * normalQuantile(level), 0.9 * normalQuantile(level))),
    warning:
      `The last ${formatDuration(horizon, clock)} held ${rough(latest)} events, where no like period before held more than ` +
      `${rough(highest)}. The history does not show what follows such a surge, so the forecast is a rough guide only.`,
  };
}

function rough(count: number): string {
  return Number(count.toPrecision(2)).toLocaleString("en-US");
}
