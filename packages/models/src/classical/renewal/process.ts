import type { PointProcess } from "@aftershock/process";
import { type ProcessState, stateProcess } from "../state-process";
import { normalCumulativeHazard, normalHazard } from "./normal-hazard";

export interface RenewalParameters {
  median: number;
  /** The standard deviation of the log of a gap. */
  deviation: number;
}

/**
 * Independent log-normal gaps, with marks in fixed `shares`. Given `openingRate`, the first event of a window comes at
 * that steady rate, since nothing says how long before the window the last one fell.
 */
export function renewalProcess(
  parameters: RenewalParameters,
  shares: Float64Array,
  openingRate?: number,
): PointProcess {
  const { median, deviation } = parameters;
  const standardise = (wait: number): number => Math.log(wait / median) / deviation;
  const share = (rate: number, out: Float64Array, offset: number): void => {
    for (let mark = 0; mark < shares.length; mark++) out[offset + mark] = rate * shares[mark];
  };
  const renewed: ProcessState = {
    intensity: (wait, out, offset) =>
      share(wait > 0 ? normalHazard(standardise(wait)) / (deviation * wait) : 0, out, offset),
    compensator: (wait) => (wait > 0 ? normalCumulativeHazard(standardise(wait)) : 0),
    sampleWait: (random) => median * Math.exp(deviation * random.normal()),
    after: () => renewed,
  };
  const opening: ProcessState =
    openingRate === undefined
      ? renewed
      : {
          intensity: (_wait, out, offset) => share(openingRate, out, offset),
          compensator: (wait) => openingRate * wait,
          sampleWait: (random) => random.exponential() / openingRate,
          after: () => renewed,
        };
  return stateProcess({ markCount: shares.length, begin: () => opening, parameters: { ...parameters } });
}
