import { splitData } from "@aftershock/events";
import { type Fidelity, fit, measureFidelity, simulate } from "@aftershock/inference";
import { createProcess } from "@aftershock/process";

/** The synthetic processes of the IFNMTPP paper, each with five equally likely marks. */
export const FIVE_PROCESSES = ["hawkes-1", "hawkes-2", "poisson", "self-correcting", "renewal"];

/** Fits a model with default options to 70% of `sequences` sequences, and compares it with the truth on the last 15%. */
export async function fidelityOn(process: string, model: string, sequences: number): Promise<Fidelity> {
  const truth = createProcess(process, { marks: 5 });
  const { log } = await simulate(truth, { sequences, horizon: truth.horizon });
  const { train, validation, test } = splitData({ log });
  const { model: fitted } = await fit({ train, validation }, { model });
  try {
    return measureFidelity(fitted, truth, test ?? log);
  } finally {
    fitted.process.dispose();
  }
}
