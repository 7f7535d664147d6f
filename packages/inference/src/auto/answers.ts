import { type Answer, modelRegistry } from "@aftershock/process";
import type { FitSummary } from "../fitting/results";

/** What every model answers, and so does any mixture of them. */
export const COMMON_ANSWERS: Answer[] = ["predict", "forecast"];

/** A single member answers all that its model does. A mixture has positions if one of its members places events. */
export function answersOfMembers(members: { model: string; places: boolean }[]): Answer[] {
  if (members.length === 1) return modelRegistry.get(members[0].model)?.answers ?? [];
  return members.some(({ places }) => places) ? [...COMMON_ANSWERS, "space"] : COMMON_ANSWERS;
}

/** What a fitted model answers, from its summary alone. It answers nothing if a model in it is not registered here. */
export function answersOfFit({ model, candidates }: Pick<FitSummary, "model" | "candidates">): Answer[] {
  const members = candidates
    ?.filter(({ outcome }) => outcome === "chosen")
    .map((chosen) => ({ model: chosen.model, places: chosen.validationSpaceLogLikelihood !== undefined })) ?? [
    { model, places: false },
  ];
  return members.every((member) => modelRegistry.get(member.model)) ? answersOfMembers(members) : [];
}
