import { InputError } from "@aftershock/base";

export type DefinitionKind = "model" | "objective" | "detector";

/** A symbol survives `{ ...definition }` and stays out of JSON. */
const KIND = Symbol.for("aftershock.definition");
const NAME = /^[a-z][\w.-]{0,63}$/i;

/**
 * Marks a definition with its kind, so that it can be told from a plug-in's other exports. Plain JavaScript has no
 * compiler to notice a missing part, so this throws an `InputError` for a bad name, text or one of `functions`.
 */
export function asDefinition<Definition extends { name: string; title: string; summary: string }>(
  kind: DefinitionKind,
  definition: Definition,
  functions: (keyof Definition & string)[],
): Definition {
  const { name } = definition;
  if (typeof name !== "string" || !NAME.test(name)) {
    throw new InputError(
      `${JSON.stringify(name)} cannot name this ${kind}. Give a name of up to 64 letters, digits and hyphens that starts with a letter.`,
    );
  }
  for (const text of ["title", "summary"] as const) {
    if (typeof definition[text] !== "string") throw new InputError(`The ${kind} "${name}" needs a ${text}, as text.`);
  }
  for (const member of functions) {
    if (typeof definition[member] !== "function")
      throw new InputError(`The ${kind} "${name}" needs a function "${member}".`);
  }
  return { ...definition, [KIND]: kind };
}

/** Undefined for anything that did not come from `defineModel` or its like. */
export function kindOfDefinition(value: unknown): DefinitionKind | undefined {
  return (value as { [KIND]?: DefinitionKind } | null | undefined)?.[KIND];
}
