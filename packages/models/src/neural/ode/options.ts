import type { z } from "zod";
import { integrationOptions, wholeNumber } from "../options";

export interface JumpOdeOptions {
  width: number;
  solverSteps: number;
}

/** The options of every model whose hidden state follows an ODE. */
export function jumpOdeOptions(): Record<keyof JumpOdeOptions | "integrationPoints", z.ZodDefault<z.ZodInt>> {
  return {
    width: wholeNumber(1, 512, 32, "The size of the hidden state."),
    solverSteps: wholeNumber(1, 64, 1, "Runge–Kutta steps in each gap in training. Scores use a converged solver."),
    ...integrationOptions(),
  };
}
