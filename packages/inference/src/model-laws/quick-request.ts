import { findModel } from "@aftershock/process";
import { type ResolvedFitRequest, resolveFitRequest } from "../fitting/fit-request";

const QUICK = { epochs: 2, minSteps: 2, iterations: 25 };

/** A few steps of training. Each of `options` applies to the models that have it and allow its value. */
export function quickRequest(name: string, options: Record<string, unknown> = {}): ResolvedFitRequest {
  const { shape } = findModel(name).options;
  const own = Object.entries({ ...QUICK, ...options }).filter(
    ([option, value]) => shape[option]?.safeParse(value).success,
  );
  return resolveFitRequest({ model: name, options: Object.fromEntries(own), seed: 3 });
}
