import type { JobControl } from "@aftershock/base";
import { createProcess, type NamedProcess } from "@aftershock/process";
import type { SimulateRequest, Simulation } from "./results";
import { simulate } from "./simulate";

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
