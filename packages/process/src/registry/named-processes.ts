import { describeOptions, type OptionDescription, parseOptions } from "@aftershock/base";
import type { z } from "zod";
import type { Model, PointProcess } from "../point-process";
import { Registry } from "./registry";

/** A process whose truth is known, for simulating. Help and validation derive from this description. */
export interface ProcessDefinition<Schema extends z.ZodObject = z.ZodObject> {
  name: string;
  summary: string;
  /** Strict, and every field bounded, described and given a default. */
  parameters: Schema;
  /** How long a sequence lasts unless the caller says otherwise: the paper's choice, where there is one. */
  horizon: number;
  /** `meanGap` need only be of the right order. */
  create(parameters: z.output<Schema>): { process: PointProcess; marks: string[]; meanGap: number };
}

/** Every process that can be simulated by name. */
export const processRegistry = new Registry<ProcessDefinition>({ kind: "process", plural: "processes" });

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
  return processRegistry.all().map(({ name, summary, horizon, parameters }) => ({
    name,
    summary,
    horizon,
    parameters: describeOptions(parameters),
  }));
}

/** Throws an `InputError` for an unknown name or unusable parameters. */
export function createProcess(name: string, parameters: unknown = {}): NamedProcess {
  const definition = processRegistry.find(name);
  const created = definition.create(parseOptions(definition.parameters, parameters, name));
  return { ...created, name, horizon: definition.horizon, clock: { kind: "number" } };
}
