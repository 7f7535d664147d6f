/** How the rate of false alarms is shared between the kinds. The rest is a margin for what the past did not show. */
export const BUDGET_SHARES = { surge: 0.35, drop: 0.25, mix: 0.15 };

/** Windows of neighbouring lengths pass their limits together, so all lengths count as about this many. */
const INDEPENDENT_LENGTHS = 4;
const LEAST_LIMIT = 3;

/**
 * The evidence, in nats, that a window of `length` cells needs, if counts follow their laws and `budget` alarms may
 * be false in a year of `cells` cells. Windows that overlap are far fewer chances than there are of them.
 */
export function evidenceLimit(length: number, cells: number, budget: number): number {
  const chances = cells * Math.min(0.15, 0.8 / length);
  return Math.max(LEAST_LIMIT, Math.log((INDEPENDENT_LENGTHS * chances) / budget));
}

/** The mean excess of the greatest peaks where counts follow their laws, and as how many peaks that belief counts. */
const USUAL_EXCESS = 0.07;
const PRIOR_PEAKS = 4;
const TAIL_PEAKS = 6;
/** Peaks up to this strength are ordinary. A greater one is too, if it follows the one below it within a few mean excesses. */
const ORDINARY = { strength: 1.2, excesses: 5 };
/** At most this share of the blocks is taken to hold incidents. */
const INCIDENT_SHARE = 0.06;

/**
 * The strength that an alarm needs, at least 1, so that the stream's own past would have passed it `allowed` times.
 * `blocks` holds the greatest strength in each block of the past, and `episodes` those of what was left out of it.
 *
 * The greatest peaks are extrapolated by an exponential tail. A forward search lets in only those that the lesser ones
 * make plausible: bursts of every size raise the threshold, and incidents that stand apart do not.
 */
export function strengthLimit(blocks: ArrayLike<number>, episodes: number[], allowed: number): number {
  const peaks = Array.from(blocks)
    .filter((peak, block) => peak > (blocks[block - 1] ?? 0) && peak >= (blocks[block + 1] ?? 0))
    .concat(episodes)
    .sort((a, b) => a - b);
  const size = Math.ceil(Math.max(TAIL_PEAKS, 2 * allowed));
  const tailOf = (count: number): { anchor: number; above: number; excess: number } => {
    const top = peaks.slice(Math.max(1, count - size), count);
    const anchor = peaks[count - top.length - 1] ?? 0;
    const total = top.reduce((sum, peak) => sum + peak - anchor, 0);
    return { anchor, above: top.length, excess: (total + PRIOR_PEAKS * USUAL_EXCESS) / (top.length + PRIOR_PEAKS) };
  };
  let count = Math.max(
    peaks.findLastIndex((peak) => peak <= ORDINARY.strength) + 1,
    peaks.length - Math.ceil(INCIDENT_SHARE * blocks.length),
  );
  while (count > 0 && peaks[count] <= peaks[count - 1] + ORDINARY.excesses * tailOf(count).excess) count++;
  const { anchor, above, excess } = tailOf(count);
  return above > 0 ? Math.max(1, anchor + excess * Math.log(above / allowed)) : 1;
}
