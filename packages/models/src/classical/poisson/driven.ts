import type { EventLog } from "@aftershock/events";
import { dot, sum } from "@aftershock/numerics";
import type { PointProcess } from "@aftershock/process";
import { observationOf, type RateFactor } from "@aftershock/process/covariates";
import { drawRateFactor } from "../rate-uncertainty";
import { type ProcessState, stateProcess } from "../state-process";
import { countScored } from "../training-counts";

/** Steady rates, all multiplied by the covariates' factor. */
export function drivenPoisson(factor: RateFactor, fitted: Float64Array, evidence?: Float64Array): PointProcess {
  const stateAt = (time: number, rates: Float64Array, total = sum(rates)): ProcessState => ({
    intensity(wait, out, offset) {
      const current = factor.at(time + wait);
      for (let mark = 0; mark < rates.length; mark++) out[offset + mark] = current * rates[mark];
    },
    compensator: (wait) => total * factor.over(time, wait),
    sampleWait: (random) => factor.waitFor(time, random.exponential() / total),
    after: (wait) => stateAt(time + wait, rates, total),
    withDrawnRates:
      evidence &&
      ((random) =>
        stateAt(
          time,
          rates.map((rate, mark) => rate * drawRateFactor(evidence[mark], random)),
        )),
  });
  const shares = fitted.map((rate) => rate / sum(fitted));
  return stateProcess({
    markCount: fitted.length,
    begin: (time) => stateAt(time, fitted),
    // The survival is continuous where the factor jumps.
    closedForms: (_, states) => ({
      tail: ({ rows, waits }) => {
        const survivals = waits.map((wait, query) => Math.exp(-states[rows[query]].compensator(wait)));
        return new Float64Array(waits.length * shares.length).map(
          (_, cell) => shares[cell % shares.length] * survivals[Math.floor(cell / shares.length)],
        );
      },
    }),
  });
}

/** In nats per scored event. */
export function drivenLogLikelihood(factor: RateFactor, rates: Float64Array, log: EventLog): number {
  const { byMark, events } = countScored(log);
  const { spans, times } = observationOf(log);
  const ofFactors = sum(times.map((own) => sum(own.map((time) => Math.log(factor.at(time))))));
  return (dot(byMark, rates.map(Math.log)) + ofFactors - sum(rates) * factor.during(spans)) / events;
}
