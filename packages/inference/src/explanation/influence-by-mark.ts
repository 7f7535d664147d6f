import { checkWholeNumber, type JobControl, pacer, Random } from "@aftershock/base";
import { countEvents, type EventLog } from "@aftershock/events";
import { addScaled, mean, quantileOfSorted, sum } from "@aftershock/numerics";
import type { Model } from "@aftershock/process";
import { PIECE } from "./explainer";
import type { InfluenceByMark } from "./results";
import { abandonedWarnings, checkExplainable, openStretch } from "./stretch";

const LEVELS = [0.05, 0.25, 0.5, 0.75, 0.95];

/**
 * The lifetime influence of each mark's events over a whole data set. With a `limit`, about that many events are
 * explained, in stretches drawn at random but the same each time.
 */
export async function influenceByMark(
  model: Model,
  data: EventLog,
  { limit }: { limit?: number } = {},
  { signal, onProgress }: JobControl = {},
): Promise<InfluenceByMark> {
  checkExplainable(model);
  checkWholeNumber("The limit on events", limit, 1, Number.MAX_SAFE_INTEGER);
  const totalEvents = countEvents(data);
  const wanted = Math.min(limit ?? totalEvents, totalEvents);
  const pieceLength = wanted < totalEvents ? Math.ceil(wanted / 4) : PIECE;
  // A model with unbounded memory would read the whole past again for each piece, so its sequences are not cut.
  const step = model.process.memory === undefined && wanted === totalEvents ? totalEvents : pieceLength;
  const pieces = data.sequences.flatMap((whole) =>
    Array.from({ length: Math.ceil(whole.times.length / step) }, (_, piece) => ({ whole, first: piece * step })),
  );
  if (wanted < totalEvents) new Random(0).shuffle(pieces);

  const width = model.marks.length;
  const tallies = model.marks.map(() => ({ influences: [] as number[], net: new Float64Array(width) }));
  const pace = pacer(signal);
  let events = 0;
  let abandoned = 0;
  for (const { whole, first } of pieces) {
    if (events >= wanted) break;
    const end = Math.min(first + step, whole.times.length);
    const { particles, sequence, offset } = openStretch(model, data, whole, first, end);
    const lifetimes = await particles.lifetimes(first - offset, end - offset, pace);
    for (let row = 0; row < end - first; row++) {
      const { influences, net } = tallies[sequence.marks[first - offset + row]];
      influences.push(sum(lifetimes.absolute, row * width, (row + 1) * width));
      addScaled(net, 1, lifetimes.net.subarray(row * width, (row + 1) * width));
    }
    events += end - first;
    abandoned += lifetimes.abandoned;
    onProgress?.(Math.min(events, wanted), wanted);
  }
  const marks = tallies.flatMap(({ influences, net }, mark) => {
    if (influences.length === 0) return [];
    const sorted = Float64Array.from(influences).sort();
    return {
      mark: model.marks[mark],
      events: sorted.length,
      mean: mean(sorted),
      quantiles: LEVELS.map((level) => quantileOfSorted(sorted, level)),
      meanNetInfluenceByMark: Array.from(net, (total) => total / sorted.length),
    };
  });
  return { marks, events, totalEvents, warnings: abandonedWarnings(model, abandoned, events) };
}
