import { describeOptions, InputError, type OptionDescription, parseOptions, suggest } from "@aftershock/base";
import type { Model } from "@aftershock/process";
import { callAndResponse, trigger } from "./delayed-processes";
import { bivariateHawkesProcesses, typedHawkes, unmarkedHawkesProcesses } from "./hawkes-processes";
import type { ProcessDefinition } from "./process-definition";
import { renewal, selfCorrectingStress, sinePoisson, steadyPoisson } from "./simple-processes";
import { slowMark } from "./slow-mark";

/** Every process that can be simulated by name. */
export const PROCESSES: readonly ProcessDefinition[] = [
  steadyPoisson,
  typedHawkes,
  selfCorrectingStress,
  renewal,
  ...unmarkedHawkesProcesses,
  slowMark,
  trigger,
  callAndResponse,
  sinePoisson,
  ...bivariateHawkesProcesses,
];

export interface ProcessDescription {
  name: string;
  summary: string;
  horizon: number;
  parameters: OptionDescription[];
}

/** A process with known parameters. It can be simulated, and scored like a fitted model to give the truth. */
export interface NamedProcess extends Model {
  readonly name: string;
  /** The usual length of one sequence. */
  readonly horizon: number;
}

export function describeProcesses(): ProcessDescription[] {
  return PROCESSES.map(({ name, summary, horizon, parameters }) => ({
    name,
    summary,
    horizon,
    parameters: describeOptions(parameters),
  }));
}

/** Throws an `InputError` for an unknown name or unusable parameters. */
export function createProcess(name: string, parameters: unknown = {}): NamedProcess {
  const definition = PROCESSES.find((process) => process.name === name);
  if (!definition) {
    const names = PROCESSES.map((process) => process.name);
    throw new InputError(
      `There is no process "${name}". ${suggest(name, names)}The processes are ${names.join(", ")}.`,
    );
  }
  const created = definition.create(parseOptions(definition.parameters, parameters, name));
  return { ...created, name, horizon: definition.horizon, clock: { kind: "number" } };
}
