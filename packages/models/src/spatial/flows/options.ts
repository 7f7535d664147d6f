import type { z } from "zod";
import { wholeNumber } from "../../neural/options";

export interface FlowOptions {
  flowWidth: number;
  stages: number;
  flowSteps: number;
}

/** The options of every model that has a flow. */
export function flowOptions(): Record<keyof FlowOptions, z.ZodDefault<z.ZodInt>> {
  return {
    flowWidth: wholeNumber(2, 512, 32, "The width of the network that gives the flow's velocity."),
    stages: wholeNumber(1, 16, 2, "Flows that follow one another, each with a network of its own."),
    flowSteps: wholeNumber(1, 64, 3, "Runge–Kutta steps in each stage in training. Scores use a converged solver."),
  };
}
