import type { DataSplits } from "@aftershock/events";
import { packMembers } from "../auto/members";
import { type FittedModel, restoreModel } from "../fitting/fitted-model";
import { prepareSplits, train } from "../fitting/train";
import { quickRequest } from "../model-laws/quick-request";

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
