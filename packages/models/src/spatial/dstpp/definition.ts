import type { ModelDefinition } from "@aftershock/process";
import { defineNeuralModel } from "../../neural/define-neural-model";
import { options } from "./options";

/** Every denoising step weighs every place. */
const MOST_PLACES = 2000;

export const dstpp: ModelDefinition<typeof options> = {
  ...defineNeuralModel({
    name: "dstpp",
    title: "Spatio-temporal diffusion",
    summary:
      "Attention reads the history, and a diffusion model draws the next wait and position together, assuming no " +
      "form for either. It takes coordinates or named places.",
    readsCovariates: true,
    readsAttributes: true,
    options,
    needs: { positions: true },
    answers: ["predict", "forecast", "space", "denoise"],
    auto: [{ rank: 150, cost: 60, leastEvents: 1000 }],
    load: () => import("./network"),
  }),
  restore: async (spec, state) => (await import("./process")).restoreDiffusion(spec, state),
  refuse: (_options, _objective, data) =>
    data?.space?.kind === "places" && data.space.places.length > MOST_PLACES
      ? `dstpp takes at most ${MOST_PLACES} places, and the data have ${data.space.places.length}. Give coordinates, or merge places.`
      : undefined,
};
