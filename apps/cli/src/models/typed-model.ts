import { existsSync } from "node:fs";
import { InputError, parseNameAndSettings } from "@aftershock/base";
import type { EventLog } from "@aftershock/events";
import { type FittedModel, modelByHand } from "@aftershock/inference";
import { modelRegistry, processRegistry } from "@aftershock/process";
import "@aftershock/questions/built-ins";
import { warn } from "../output";
import type { Asking } from "../questions/asking";

export interface TypedModel {
  process: string;
  parameters: Record<string, unknown>;
}

/** Whether an argument is a process's name, perhaps with parameters as in "hawkes:decay=2", and not a file. */
export function isTypedModel(argument: string): boolean {
  return processRegistry.get(argument.split(":")[0]) !== undefined && !existsSync(argument);
}

/** For each model argument, the process that it names, if any. `--set` is theirs, unless `--truth` names another. */
export function typedModelsOf(
  { flags, input }: Asking,
  models: string[],
): { typed: (TypedModel | undefined)[]; input: Record<string, unknown> } {
  const settings = input.truth === undefined ? flags.set : undefined;
  const typed = models.map((argument) => (isTypedModel(argument) ? parseTypedModel(argument, settings) : undefined));
  if (settings && typed.some(Boolean)) {
    return { typed, input: Object.fromEntries(Object.entries(input).filter(([, value]) => value !== settings)) };
  }
  if (settings && !Object.values(input).includes(settings)) {
    throw new InputError(
      "--set gives a parameter of a process, such as hawkes, that stands in place of the model file.",
    );
  }
  return { typed, input };
}

/** With no parameters at all, a model's name is more likely a wish to fit it. */
function parseTypedModel(argument: string, settings: Record<string, unknown> = {}): TypedModel {
  const { name, settings: own } = parseNameAndSettings(argument);
  const parameters = { ...settings, ...own };
  if (Object.keys(parameters).length === 0 && modelRegistry.get(name)) {
    throw new InputError(
      `There is no model file ${name}. Make one with "aftershock fit DATA --model ${name} --out FILE", or type the ` +
        'parameters with --set name=value. "aftershock simulate" lists them.',
    );
  }
  return { process: name, parameters };
}

/** Says what the typed numbers were taken to mean, where that may not be what was meant. */
export async function openTypedModel({ process, parameters }: TypedModel, log?: EventLog): Promise<FittedModel> {
  const model = await modelByHand(process, parameters, log);
  if (log?.clock.kind === "date") {
    warn(`The parameters of ${process} are taken to count time in ${log.clock.unit}s. See --time-unit.`);
  }
  if (log && model.marks.length === 1 && log.marks.length > 1) {
    warn(`The parameters of ${process} are for one mark, so the data's ${log.marks.length} marks are taken as one.`);
  }
  return model;
}
