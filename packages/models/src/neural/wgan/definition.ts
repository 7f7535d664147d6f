import { defineNeuralModel } from "../define-neural-model";
import { options } from "./options";

export const wgan = defineNeuralModel({
  name: "wgan",
  title: "Wasserstein GAN",
  summary: "An LSTM turns the gaps of a Poisson process into waits, against an LSTM critic. It has no likelihood.",
  options,
  objectives: ["wasserstein"],
  hasLikelihood: false,
  readsCovariates: true,
  readsAttributes: true,
  load: () => import("./network"),
});
