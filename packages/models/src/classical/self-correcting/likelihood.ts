import { type EventLog, scoredSpan } from "@aftershock/events";
import { originOf } from "@aftershock/process";

/**
 * The log-likelihood of the times, in mean gaps, when the total intensity is exp(level + growth × t − drop × N). It is
 * concave in `point`, which holds those three. The gradient is added to `gradient`, and the Hessian's negative to
 * `information` (3 × 3, lower triangle).
 */
export function selfCorrectingLikelihood(
  log: EventLog,
  meanGap: number,
  [level, growth, drop]: Float64Array,
  gradient: Float64Array = new Float64Array(3),
  information?: Float64Array,
): number {
  let value = 0;
  for (const sequence of log.sequences) {
    const span = scoredSpan(sequence);
    if (!span) continue;
    const { times } = sequence;
    const origin = originOf(sequence);
    for (let count = span.first, from = (span.start - origin) / meanGap; count <= times.length; count++) {
      const to = ((count < times.length ? times[count] : span.end) - origin) / meanGap;
      const rise = growth * (to - from);
      const exponent = level + growth * to - drop * count;
      // The mean of the intensity over the gap as a share of its last value, and where in the gap its mass centres.
      const share = rise > 1e-4 ? -Math.expm1(-rise) / rise : 1 - rise / 2 + (rise * rise) / 6;
      const centre = from + (to - from) * (rise > 1e-4 ? (1 / share - 1) / rise : 0.5 + rise / 12);
      const mass = Math.exp(exponent) * (to - from) * share;
      const isEvent = Number(count < times.length);
      value += isEvent * exponent - mass;
      gradient[0] += isEvent - mass;
      gradient[1] += isEvent * to - mass * centre;
      gradient[2] -= (isEvent - mass) * count;
      if (information) {
        information[0] += mass;
        information[3] += mass * centre;
        information[4] += mass * (centre ** 2 + (to - from) ** 2 / (12 + rise * rise));
        information[6] -= mass * count;
        information[7] -= mass * count * centre;
        information[8] += mass * count * count;
      }
      from = to;
    }
  }
  return value;
}
