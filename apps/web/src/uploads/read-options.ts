import { toLabel } from "@aftershock/report";
import { replaceFlags } from "../format/flags";
import { graphql, type ResultOf } from "../graphql/graphql";
import { zoneMeant } from "../zones/zone-field";

export const ReadFieldsQuery = graphql(`
  query ReadOptionFields { readOptionFields { name flag description group type value choices } }
`);

export type ReadField = ResultOf<typeof ReadFieldsQuery>["readOptionFields"][number];
export type ReadOptions = NonNullable<ReturnType<typeof graphql.scalar<"ReadOptions">>>;

/** What stands in the form, by option. An empty field leaves the option to be detected. */
export type TypedOptions = Record<string, string>;

const LABELS: Record<string, string> = {
  x: "x or longitude",
  y: "y or latitude",
  z: "z or depth",
  eventId: "Event id",
  attribute: "Attributes",
  gap: "Gaps between events",
  count: "Count of events",
  position: "Position in one cell",
  swappedDates: "Day and month swapped",
  timezone: "Time zone",
  start: "Observed from",
  end: "Observed until",
  where: "Keep rows where",
  binMarks: "Marks from a number",
  clusterMarks: "Marks from positions",
  minMarkCount: "Fewest events of a mark",
  maxMarks: "Most marks",
  cut: "Cut into windows",
};

export function labelOf(name: string): string {
  return LABELS[name] ?? toLabel(name);
}

export function toOptions(typed: TypedOptions, fields: readonly ReadField[]): ReadOptions {
  const entries = fields.flatMap(({ name, type }): [string, string | string[] | number | boolean][] => {
    const text = typed[name] ?? "";
    if (text.trim() === "") return [];
    if (name === "timezone") return [[name, zoneMeant(text)]];
    if (type === "list")
      return [
        [
          name,
          text
            .split("\n")
            .map((line) => line.trim())
            .filter(Boolean),
        ],
      ];
    return [[name, type === "integer" ? Math.trunc(Number(text)) : type === "boolean" ? true : text.trim()]];
  });
  return Object.fromEntries(entries);
}

/** The options that a message of the reader names by their flags. */
export function fieldsNamedIn(message: string, fields: readonly ReadField[]): ReadField[] {
  const flags: string[] = message.match(/--[a-z-]+/g) ?? [];
  return fields.filter(({ flag }) => flags.includes(flag));
}

/** A message of the reader, with the form's labels in place of the command line's flags. */
export function inFormTerms(message: string, fields: readonly ReadField[]): string {
  return replaceFlags(message, (flag) => {
    const field = fields.find((candidate) => candidate.flag === flag);
    return field && `“${labelOf(field.name)}”`;
  });
}
