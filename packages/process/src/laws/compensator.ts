import {
  type Integrand,
  invertIntegral,
  march,
  NODE_COUNT,
  nodeSum,
  roughness,
  timeInPanel,
  WEIGHTS,
} from "@aftershock/numerics";
import type { NextEventLaw, Waits } from "../point-process";
import { chunksOf, LawSampler, type LawScale } from "./law-sampler";

/** The tolerance on a quadrature panel's error estimate. Integrals of smooth intensities come out within about 1e-5. */
const TOLERANCE = 1e-3;

/** The total intensity's integral over (0, wait] for each query: in closed form if the law has one. */
export function compensatorOf(law: NextEventLaw, at: Waits, scale: LawScale): Float64Array {
  if (law.compensator) return law.compensator(at);
  const integrals = new Float64Array(at.rows.length);
  for (const [offset, { rows, waits }] of chunksOf(at, scale.marks.length)) {
    const sampler = new LawSampler(law, { rows, waits: new Float64Array(rows.length) }, scale);
    const totals = integrals.subarray(offset, offset + rows.length);
    const reached = march(accumulator(sampler, totals), sampler.scales, waits);
    for (let item = 0; item < rows.length; item++) if (reached[item] < waits[item]) totals[item] = Infinity;
  }
  return integrals;
}

/**
 * For each query, how much longer than `from.waits` it takes the compensator to grow by `targets`. It is Infinity
 * where that is longer than `limits`.
 */
export function invertCompensator(
  law: NextEventLaw,
  from: Waits,
  targets: Float64Array,
  limits: Float64Array,
  scale: LawScale,
): Float64Array {
  const times = new Float64Array(targets.length).fill(Infinity);
  for (const [offset, chunk] of chunksOf(from, scale.marks.length)) {
    const end = offset + chunk.rows.length;
    const sampler = new LawSampler(law, chunk, scale);
    const search = { targets: targets.subarray(offset, end), times: times.subarray(offset, end) };
    const integrand = accumulator(sampler, new Float64Array(chunk.rows.length), search);
    march(integrand, sampler.scales, limits.subarray(offset, end)).forEach((reached, item) => {
      // Stopping short with no root means that the intensity overflowed there, so the event comes at once.
      if (search.times[item] === Infinity && reached < limits[offset + item]) search.times[item] = reached;
    });
  }
  return times;
}

function accumulator(
  sampler: LawSampler,
  totals: Float64Array,
  search?: { targets: Float64Array; times: Float64Array },
): Integrand {
  const rates = new Float64Array(NODE_COUNT);
  let integral = 0;
  return {
    evaluate: (items, times) => sampler.readIntensity(items, times),
    judge(panel) {
      sampler.totals(panel, rates);
      integral = nodeSum(WEIGHTS, rates);
      const allowed = search ? 5 * TOLERANCE : TOLERANCE * Math.max(1, Math.sqrt(totals[panel.item] + integral));
      return Math.max(roughness(rates), sampler.missed(panel, integral)) / allowed;
    },
    accept(panel) {
      const rest = search ? search.targets[panel.item] - totals[panel.item] : Infinity;
      totals[panel.item] += integral;
      sampler.advance(panel);
      if (!search || integral < rest) return false;
      search.times[panel.item] = timeInPanel(panel, invertIntegral(rates, rest));
      return true;
    },
  };
}
