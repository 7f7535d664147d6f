import { logSumExp } from "@aftershock/numerics";
import type { ProcessDefinition } from "@aftershock/process";
import { z } from "zod";
import { type ProcessState, stateProcess } from "../classical/state-process";
import { defineProcess } from "./process-definition";

export const slowMark: ProcessDefinition = defineProcess({
  name: "slow-mark",
  summary: "Independent marks with exponential waits, where one mark is rare and waits far longer than the two others.",
  horizon: 100,
  parameters: z.strictObject({
    share: z.number().min(1e-6).max(0.999).default(0.02).describe("The chance that the rare mark is next."),
    wait: z.number().min(1e-3).max(1e6).default(10).describe("Its mean wait, where that of the others is 1."),
  }),
  create: (parameters) => {
    const shares = [(1 - parameters.share) / 2, (1 - parameters.share) / 2, parameters.share];
    const means = [1, 1, parameters.wait];
    const logTails = (wait: number): number[] => shares.map((share, mark) => Math.log(share) - wait / means[mark]);
    const state: ProcessState = {
      intensity(wait, out, offset) {
        const tails = logTails(wait);
        const logSurvival = logSumExp(tails);
        for (const [mark, tail] of tails.entries()) out[offset + mark] = Math.exp(tail - logSurvival) / means[mark];
      },
      compensator: (wait) => (wait > 0 ? -logSumExp(logTails(wait)) : 0),
      sampleWait: (random) => random.exponential() * means[random.categorical(shares)],
      after: () => state,
    };
    return {
      process: stateProcess({ markCount: shares.length, begin: () => state, parameters }),
      marks: ["a", "b", "rare"],
      meanGap: 1 + parameters.share * (parameters.wait - 1),
    };
  },
});
