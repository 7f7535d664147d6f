import "../built-ins";
import { InputError } from "@aftershock/base";
import { type Detector, detectorRegistry } from "@aftershock/changepoints";
import type { ObjectiveDefinition } from "@aftershock/models";
import {
  checkModelDefinition,
  checkOptionSchema,
  kindOfDefinition,
  type ModelDefinition,
  modelRegistry,
  objectiveRegistry,
  type Registry,
} from "@aftershock/process";

/** What `defineModel`, `defineNeuralModel`, `defineObjective` and `defineDetector` return. */
export type Definition = ModelDefinition | ObjectiveDefinition | Detector;

const ownDefinitions = new Set<Definition>();

/** Whether a program has registered anything that no plug-in file holds, and that a child process cannot load. */
export function hasOwnDefinitions(): boolean {
  return ownDefinitions.size > 0;
}

/** As `register`, for what a plug-in file exports. */
export function registerFromFile(definitions: Definition[]): void {
  register(...definitions);
  for (const definition of definitions) ownDefinitions.delete(definition);
}

/**
 * Makes models, objectives and detectors known by name in this process. Registering one again does nothing. Throws an
 * `InputError`, and registers none of them, if one is unsound or its name is taken.
 */
export function register(...definitions: Definition[]): void {
  if (!definitions.every(kindOfDefinition)) {
    throw new InputError(
      "Only what defineModel, defineNeuralModel, defineObjective or defineDetector returns can be registered.",
    );
  }
  const undo: (() => void)[] = [];
  const addAll = <Kind extends Definition>(
    kind: string,
    registry: Registry<Kind>,
    check?: (one: Kind) => void,
  ): void => {
    for (const definition of definitions.filter((one): one is Kind => kindOfDefinition(one) === kind)) {
      if (registry.get(definition.name) === definition) continue;
      check?.(definition);
      registry.add(definition);
      undo.push(() => registry.remove(definition.name));
    }
  };
  try {
    // Objectives come first, since a model may list one.
    addAll<ObjectiveDefinition>("objective", objectiveRegistry);
    addAll("model", modelRegistry, checkModelDefinition);
    addAll("detector", detectorRegistry, ({ name, options }) => checkOptionSchema(options, `the detector "${name}"`));
  } catch (error) {
    for (const remove of undo) remove();
    throw error;
  }
  if (undo.length > 0) for (const definition of definitions) ownDefinitions.add(definition);
}
