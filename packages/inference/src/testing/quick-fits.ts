import type { DataSplits } from "@aftershock/events";
import { findModel } from "@aftershock/process";
import { packMembers } from "../auto/members";
import { type ResolvedFitRequest, resolveFitRequest } from "../fitting/fit-request";
import { type FittedModel, restoreModel } from "../fitting/fitted-model";
import { prepareSplits, train } from "../fitting/train";

const QUICK = { epochs: 2, minSteps: 2, iterations: 25 };

/** A few steps of training. Each of `options` applies to the models that have it. */
export function quickRequest(name: string, options: Record<string, unknown> = {}): ResolvedFitRequest {
  const own = Object.entries({ ...QUICK, ...options }).filter(([option]) => option in findModel(name).options.shape);
  return resolveFitRequest({ model: name, options: Object.fromEntries(own), seed: 3 });
}

/** On little data `auto` would choose one classical model, so this puts an even mixture together by hand. */
export async function trainMixture(
  data: DataSplits,
  names: string[],
  options?: Record<string, unknown>,
): Promise<FittedModel> {
  const models: FittedModel[] = [];
  for (const name of names) models.push((await train(prepareSplits(data), quickRequest(name, options))).model);
  for (const { process } of models) process.dispose();
  const members = models.map(({ name, spec, state }) => ({
    model: name,
    options: spec.options,
    state,
    weight: 1 / names.length,
    places: false,
  }));
  const spec = { ...models[0].spec, options: quickRequest("auto").options };
  return restoreModel({ ...models[0], name: "auto", spec }, packMembers(members, {}));
}
