/** What the draws below need of a seeded source of random numbers. */
export interface Uniforms {
  uniform(): number;
  normal(): number;
}

/** Gamma with this shape and scale 1, by Marsaglia and Tsang's method. */
export function drawGamma(shape: number, random: Uniforms): number {
  if (shape < 1) return drawGamma(shape + 1, random) * random.uniform() ** (1 / shape);
  const centre = shape - 1 / 3;
  for (;;) {
    const normal = random.normal();
    const cube = (1 + normal / Math.sqrt(9 * centre)) ** 3;
    if (cube > 0 && Math.log(random.uniform()) < normal ** 2 / 2 + centre * (1 - cube + Math.log(cube))) {
      return centre * cube;
    }
  }
}

/** Exactly binomial. Many trials are halved by drawing their median, which is beta, so the cost is logarithmic. */
export function drawBinomial(trials: number, chance: number, random: Uniforms): number {
  if (!(chance > 0)) return 0;
  if (chance >= 1) return trials;
  if (chance > 0.5) return trials - drawBinomial(trials, 1 - chance, random);
  if (trials * chance > 60) {
    const rank = (trials + 1) >> 1;
    const below = drawGamma(rank, random);
    const median = below / (below + drawGamma(trials + 1 - rank, random));
    if (median >= chance) return drawBinomial(rank - 1, chance / median, random);
    return rank + drawBinomial(trials - rank, (chance - median) / (1 - median), random);
  }
  const odds = chance / (1 - chance);
  let mass = (1 - chance) ** trials;
  let rest = random.uniform() - mass;
  let count = 0;
  for (; rest > 0 && count < trials && mass > 0; count++) {
    mass *= (odds * (trials - count)) / (count + 1);
    rest -= mass;
  }
  return count;
}

/**
 * Deals `count` events among places in proportion to their weights, given as `running` sums that begin with 0. `deal`
 * is called for each place that gets any, in order. The cost grows with the lesser of the events and the places.
 */
export function drawMultinomial(
  count: number,
  running: Float64Array,
  random: Uniforms,
  deal: (place: number, count: number) => void,
): void {
  const split = (events: number, first: number, end: number): void => {
    if (events === 0) return;
    if (end - first === 1) {
      deal(first, events);
      return;
    }
    const middle = (first + end) >> 1;
    const chance = (running[middle] - running[first]) / (running[end] - running[first]);
    const left = events === 1 ? Number(random.uniform() < chance) : drawBinomial(events, chance, random);
    split(left, first, middle);
    split(events - left, middle, end);
  };
  split(count, 0, running.length - 1);
}
