import { countAtMost, normalQuantile } from "@aftershock/numerics";

/** A law of counts, as its quantile function. Quantiles may be fractions until they are drawn. */
export type CountLaw = (level: number) => number;

/** From this mean on, the law is so near a gamma's that adding up its terms gains nothing. */
const LARGE_MEAN = 300;
const MOST_TERMS = 20_000;

/** The binomial, Poisson or negative binomial law (Katz's family) with this mean and variance. */
export function lawWith(mean: number, variance: number): CountLaw {
  if (!(mean > 1e-12)) return () => 0;
  const ratio = Math.max(1e-6, variance / mean);
  if (mean >= LARGE_MEAN ? variance < mean ** 2 / 2 : ratio < 0.3 && mean > 3) {
    // Wilson and Hilferty's cube.
    const spread = variance / mean ** 2 / 9;
    return (level) => mean * Math.max(0, 1 - spread + normalQuantile(level) * Math.sqrt(spread)) ** 3;
  }
  if (mean >= LARGE_MEAN) {
    const scale = (2 * mean) / LARGE_MEAN;
    const smaller = lawWith(mean / scale, variance / scale ** 2);
    return (level) => scale * smaller(level);
  }
  const fraction = mean - Math.floor(mean);
  if (variance <= fraction * (1 - fraction) + 0.1 * Math.min(1, fraction + Math.floor(mean))) {
    return (level) => Math.floor(mean) + Number(level > 1 - fraction);
  }
  const running = [1];
  for (let count = 0, mass = 1; count < MOST_TERMS; count++) {
    mass *= (mean + (ratio - 1) * count) / ratio / (count + 1);
    if (!(mass > 0) || (count > mean && mass < 1e-9 * running[count])) break;
    running.push(running[count] + mass);
  }
  return (level) => countAtMost(running, level * running[running.length - 1]);
}

/** The law of weighted values, joined by straight lines. */
export function empiricalLaw(values: number[], weights: number[]): CountLaw {
  const order = [...values.keys()].sort((a, b) => values[a] - values[b]);
  let total = 0;
  const middles = order.map((index) => {
    total += weights[index];
    return total - weights[index] / 2;
  });
  return (level) => {
    const next = countAtMost(middles, level * total);
    if (next === 0 || next === order.length) return values[order[Math.max(0, next - 1)]];
    const share = (level * total - middles[next - 1]) / (middles[next] - middles[next - 1]);
    return values[order[next - 1]] * (1 - share) + values[order[next]] * share;
  };
}

/** One count for each of `samples` paths, ascending, at evenly spaced levels: their quantiles have no sampling noise. */
export function stratifiedCounts(law: CountLaw, samples: number): Int32Array {
  return new Int32Array(samples).map((_, path) => Math.min(2 ** 30, Math.round(law((path + 0.5) / samples)))).sort();
}
