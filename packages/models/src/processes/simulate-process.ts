import type { SimulateRequest, Simulation } from "../forecasting/results";
import { simulate } from "../forecasting/simulate";
import type { JobControl } from "../job-control";
import { createProcess, type NamedProcess } from "./registry";

/** Simulates a named process, over its usual horizon unless a length is given. `truth` scores data as a model does. */
export async function simulateProcess(
  name: string,
  parameters: unknown = {},
  request: SimulateRequest = {},
  control?: JobControl,
): Promise<Simulation & { truth: NamedProcess }> {
  const truth = createProcess(name, parameters);
  const horizon = request.horizon ?? (request.events === undefined ? truth.horizon : undefined);
  return { ...(await simulate(truth, { ...request, horizon }, control)), truth };
}
