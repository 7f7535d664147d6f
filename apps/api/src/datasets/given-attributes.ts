import { InputError, listNames, quoted } from "@aftershock/base";
import { type ColumnHeading, LIMITS, makeColumn, type NamedColumn } from "@aftershock/events";

export type AttributeValues = Map<string, number | string | null>;

/** Checks the attributes that a request gives an event. `where` is what a message calls the event. */
export function checkedAttributes(given: unknown, headings: ColumnHeading[], where: string): AttributeValues {
  if (typeof (given ?? {}) !== "object" || Array.isArray(given)) {
    throw new InputError(`${where} must give its attributes by name, as in {"priority": "high"}.`);
  }
  const values: AttributeValues = new Map();
  for (const [name, value] of Object.entries(given ?? {})) {
    const heading = headings.find((each) => each.name === name);
    if (!heading) {
      const known = headings.length > 0 ? `have ${listNames(headings.map((each) => each.name))}` : "have none";
      throw new InputError(`${where} has the attribute ${quoted(name)}, and the data ${known}. Leave it out.`);
    }
    const isCategory = typeof value !== "object" && String(value).length <= LIMITS.nameLength;
    if (value !== null && !(heading.kind === "number" ? Number.isFinite(value) : isCategory)) {
      const wanted = heading.kind === "number" ? "a number" : `text of at most ${LIMITS.nameLength} characters`;
      throw new InputError(`${where}'s attribute ${quoted(name)} must be ${wanted}.`);
    }
    values.set(name, value as number | string | null);
  }
  return values;
}

/** The attributes of the first events of a dataset, which settle their names and kinds. */
export function headingsOfGiven(events: { attributes?: unknown }[]): ColumnHeading[] {
  const headings = new Map<string, ColumnHeading>();
  for (const { attributes } of events) {
    for (const [name, value] of Object.entries(attributes ?? {})) {
      if (value === null || headings.has(name)) continue;
      headings.set(name, { name, kind: typeof value === "number" ? "number" : "category" });
      if (headings.size > LIMITS.attributes || name.length > LIMITS.nameLength) {
        throw new InputError(
          `Events may have ${LIMITS.attributes} attributes, with names of at most ${LIMITS.nameLength} characters.`,
        );
      }
    }
  }
  return [...headings.values()];
}

export function attributeColumnsOf(rows: { attributes: AttributeValues }[], headings: ColumnHeading[]): NamedColumn[] {
  return headings.map((heading) => makeColumn(heading, rows.length, (row) => rows[row].attributes.get(heading.name)));
}
