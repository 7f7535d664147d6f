import type { ObjectiveName } from "./model-definition";

/** What training minimises. An objective's settings are among the options of the models that take it. */
export interface ObjectiveDescription {
  name: ObjectiveName;
  title: string;
  summary: string;
}

export const OBJECTIVES: readonly ObjectiveDescription[] = [
  {
    name: "mle",
    title: "Maximum likelihood",
    summary: "The most accurate choice, and the default.",
  },
  {
    name: "wsm",
    title: "Weighted score matching",
    summary: "Consistent, and needs no integral of the intensity. Autoregressive where the model is.",
  },
  {
    name: "sm",
    title: "Score matching",
    summary: "Unweighted, and so biased wherever times are bounded. A baseline for weighted score matching.",
  },
  {
    name: "dsm",
    title: "Denoising score matching",
    summary: "Matches the score of times with noise added, and is biased by that noise. A baseline.",
  },
];
