import { SAMPLERS } from "@aftershock/process";
import { z } from "zod";
import { attentionOptions } from "../../neural/encoders/attention-options";
import { trainingOptions, wholeNumber } from "../../neural/options";

export const options = z.strictObject({
  ...attentionOptions(),
  layers: wholeNumber(1, 12, 1, "Attention layers in each of the three encoders."),
  denoiserWidth: wholeNumber(2, 1024, 64, "The width of the denoiser's two branches."),
  denoiserLayers: wholeNumber(1, 12, 2, "Layers in each branch of the denoiser."),
  anchors: wholeNumber(0, 256, 16, "How many of the latest positions the denoiser can pull towards. The paper has 0."),
  independent: z.boolean().default(false).describe("The ablation: denoise the wait and the position separately."),
  sampler: z
    .enum(SAMPLERS)
    .default("fast")
    .describe("How events are drawn: by a few steps of an ODE, or as in the paper."),
  fastSteps: wholeNumber(2, 1000, 12, "Steps of the fast sampler."),
  diffusionSteps: wholeNumber(2, 5000, 200, "Steps of the ancestral sampler."),
  likelihoodSteps: wholeNumber(2, 1000, 12, "Runge–Kutta steps in the exact likelihood."),
  ...trainingOptions({ epochs: 50, patience: 8, weightDecay: 0.1, batchSize: 8, learningRate: 0.005 }),
});

export type DstppOptions = z.output<typeof options>;
