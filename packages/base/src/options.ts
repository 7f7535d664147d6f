import { z } from "zod";
import { InputError } from "./input-error";

/** One option of a model, with what a form or a help page needs. */
export interface OptionDescription {
  name: string;
  description: string;
  type: "integer" | "number" | "boolean" | "choice" | "text" | "json";
  default: unknown;
  minimum?: number;
  maximum?: number;
  choices?: string[];
}

const TYPES: Record<string, OptionDescription["type"] | undefined> = {
  integer: "integer",
  number: "number",
  boolean: "boolean",
  string: "text",
};

export function describeOptions(schema: z.ZodObject): OptionDescription[] {
  const { properties = {} } = z.toJSONSchema(schema, { io: "input", unrepresentable: "any" });
  return Object.entries(properties).flatMap(([name, field]) => {
    if (typeof field === "boolean") return [];
    const { minimum = field.exclusiveMinimum, maximum = field.exclusiveMaximum } = field;
    return {
      name,
      description: field.description ?? "",
      type: field.enum ? "choice" : (TYPES[String(field.type)] ?? "json"),
      default: field.default ?? null,
      ...(typeof minimum === "number" && { minimum }),
      ...(typeof maximum === "number" && { maximum }),
      ...(field.enum && { choices: field.enum.map(String) }),
    };
  });
}

/** Checks `given` and fills in the defaults. `owner` names what the options belong to in the `InputError`. */
export function parseOptions<Schema extends z.ZodObject>(
  schema: Schema,
  given: unknown,
  owner: string,
): z.output<Schema> {
  const values = given ?? {};
  if (typeof values !== "object" || Array.isArray(values)) {
    throw new InputError(`The options of ${owner} must be an object of names and values.`);
  }
  const names = Object.keys(schema.shape);
  const stranger = Object.keys(values).find((name) => !names.includes(name));
  if (stranger !== undefined) {
    const known = names.length > 0 ? `Its options are ${names.join(", ")}.` : "It takes no options.";
    throw new InputError(`${owner} has no option "${stranger}". ${suggest(stranger, names)}${known}`);
  }
  const parsed = schema.safeParse(values);
  if (parsed.success) return parsed.data;
  const { path, message } = parsed.error.issues[0];
  if (path.length === 0) throw new InputError(`The options of ${owner} do not go together: ${message}`);
  const name = String(path[0]);
  const value = JSON.stringify((values as Record<string, unknown>)[name])?.slice(0, 80) ?? "left out";
  throw new InputError(`Option "${name}" of ${owner} cannot be ${value}. ${message.replace(/\.?$/, ".")}`);
}

/** `Did you mean "x"? ` for the nearest of `names`, or nothing if none is near. */
export function suggest(typed: string, names: readonly string[]): string {
  const plain = (name: string): string => name.slice(0, 64).toLowerCase().replace(/[-_ ]/g, "");
  const [nearest] = names
    .map((name) => ({ name, distance: editDistance(plain(typed), plain(name)) }))
    .sort((a, b) => a.distance - b.distance);
  return nearest && nearest.distance <= Math.max(1, nearest.name.length / 3) ? `Did you mean "${nearest.name}"? ` : "";
}

function editDistance(a: string, b: string): number {
  let above = Array.from({ length: b.length + 1 }, (_, column) => column);
  for (let row = 1; row <= a.length; row++) {
    const line = [row];
    for (let column = 1; column <= b.length; column++) {
      const replaced = above[column - 1] + (a[row - 1] === b[column - 1] ? 0 : 1);
      line.push(Math.min(replaced, above[column] + 1, line[column - 1] + 1));
    }
    above = line;
  }
  return above[b.length];
}
