import { toLabel } from "@aftershock/report";
import { formatValue } from "../format/words";
import type { FormValues } from "../ui/form";
import type { Option, Registry } from "./registry";

export type OptionValues = Record<string, unknown>;

/** The name of an option's field in a form, apart from the form's other fields. */
export function fieldName(option: Option, prefix = "option"): string {
  return `${prefix}.${option.name}`;
}

export function isDefault(option: Option | undefined, value: unknown): boolean {
  return JSON.stringify(value ?? null) === JSON.stringify(option?.default ?? null);
}

/** The options that were entered in `OptionFields`, but for those left empty or at their defaults. */
export function readOptions(values: FormValues, options: readonly Option[], prefix?: string): OptionValues {
  const entries = options.flatMap((option) => {
    const name = fieldName(option, prefix);
    const value = option.type === "boolean" ? values.checked(name) : parse(option, values.optional(name));
    return value === undefined || isDefault(option, value) ? [] : [[option.name, value]];
  });
  return Object.fromEntries(entries);
}

function parse({ name, type }: Option, text: string | undefined): unknown {
  if (text === undefined) return undefined;
  if (type === "integer" || type === "number") return Number(text);
  if (type !== "json") return text;
  try {
    return JSON.parse(text);
  } catch {
    throw new Error(`${toLabel(name)}: ${text} is not JSON. Write a list as [1, 2] or ["a", "b"].`);
  }
}

/** Those of a run's options that are not the model's defaults. */
export function changedOptions(values: unknown, options: readonly Option[] = []): [name: string, value: unknown][] {
  return Object.entries((values ?? {}) as OptionValues).filter(
    ([name, value]) =>
      !isDefault(
        options.find((option) => option.name === name),
        value,
      ),
  );
}

/** Leaves out the options of other objectives, which the registry's descriptions name first: "For wsm and dsm: …". */
export function optionsFor(options: readonly Option[], objective: string): Option[] {
  return options.filter(
    ({ description }) => /^For (\w*sm\b[^:]*):/.exec(description)?.[1].split(/\W+/).includes(objective) ?? true,
  );
}

/** What sets a model's options apart from its defaults, as on the command line: "width=64, epochs=10". */
export function describeOptions(registry: Registry | undefined, model: string, values: unknown): string {
  if (!registry) return "";
  const changed = changedOptions(values, registry.models.find(({ name }) => name === model)?.options);
  return changed.map(([name, value]) => `${name}=${formatValue(value)}`).join(", ");
}
