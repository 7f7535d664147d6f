import { InputError } from "@aftershock/base";
import { z } from "zod";
import { TIME_UNITS } from "./event-log";
import { LIMITS } from "./limits";

export const INPUT_FORMATS = ["text", "json", "xlsx", "parquet", "pickle", "log"] as const;
export type InputFormat = (typeof INPUT_FORMATS)[number];

export const LAYOUTS = ["rows", "list", "sequence-lines", "mark-columns", "sequence-columns"] as const;

export const TIME_FORMATS = ["number", "date", "unix-s", "unix-ms", "unix-us", "unix-ns", "excel"] as const;
export type TimeFormat = (typeof TIME_FORMATS)[number];

export const DATE_ORDERS = ["day-first", "month-first", "year-first"] as const;
export type DateOrder = (typeof DATE_ORDERS)[number];

/** What a column can be used as. Each role is also the name of the option that picks its column. */
export const COLUMN_ROLES = [
  "time",
  "date",
  "gap",
  "count",
  "sequence",
  "mark",
  "x",
  "y",
  "z",
  "position",
  "place",
  "magnitude",
  "eventId",
] as const;
export type ColumnRole = (typeof COLUMN_ROLES)[number];

/** How an option is shown in a form or in help. `value` names its value, and is "column" where a column is meant. */
export interface ReadOptionMeta {
  description: string;
  group: "columns" | "time" | "file" | "shaping";
  value?: string;
}

function option<Schema extends z.ZodType>(
  schema: Schema,
  group: ReadOptionMeta["group"],
  value: string | undefined,
  description: string,
): z.ZodOptional<Schema> {
  return schema.optional().meta({ description, group, value });
}

const text = z.string().min(1).max(500);
const time = z.union([z.number(), text]);
const column = (description: string): z.ZodOptional<z.ZodString> => option(text, "columns", "column", description);

/** Everything that can be said about reading and shaping a file. Whatever is left out is detected. */
export const readOptionsSchema = z.strictObject({
  time: column("the event's time, its time of day beside a date column, or its parts, as in year+month+day"),
  date: column("the event's date, where the time of day is in another column"),
  gap: column("the time since the event before, in place of a time"),
  count: column('how many events a row stands for; several, as in fires+floods, are one mark each ("none": one)'),
  sequence: column('which sequence an event belongs to ("none": one stream)'),
  mark: column('the kind of event ("none": no marks)'),
  x: column('the first coordinate, or the longitude ("none": no positions)'),
  y: column("the second coordinate, or the latitude"),
  z: column("a third coordinate, such as depth"),
  position: column('both coordinates, such as "(45.5, 9.2)" or "POINT (9.2 45.5)"'),
  place: column("a named place, for events at discrete locations"),
  magnitude: column('the size of the event ("none": no magnitudes)'),
  eventId: column('the id of the event, by which a repeat or a revision is known ("none": no ids)'),
  attribute: option(
    z.array(text).max(LIMITS.attributes),
    "columns",
    "column",
    'what else to keep of each event or case, for neural models; "code:category" reads numbers as categories',
  ),
  coordinates: option(
    z.enum(["geographic", "euclidean"]),
    "columns",
    "kind",
    "whether x and y are degrees of longitude and latitude",
  ),
  positionOrder: option(
    z.enum(["lat-lon", "lon-lat"]),
    "columns",
    "order",
    "which comes first where one cell holds two bare numbers",
  ),

  timeUnit: option(z.enum(TIME_UNITS), "time", "unit", "the unit that dates are counted in (default: day)"),
  timeFormat: option(z.enum(TIME_FORMATS), "time", "format", "what the numbers in the time column mean"),
  dateOrder: option(z.enum(DATE_ORDERS), "time", "order", "how to read a date such as 01/02/2024"),
  swappedDates: option(
    z.enum(["yes", "no"]),
    "time",
    "answer",
    "whether a spreadsheet swapped day and month in the dates that it converted",
  ),
  timezone: option(
    text,
    "time",
    "zone",
    "the zone of the data's calendar and of times with no offset, such as Europe/Rome (default: UTC)",
  ),
  holidays: option(text, "time", "region", "whose public holidays apply, such as IT or CA-ON"),
  start: option(time, "time", "time", "when observation began; earlier events are left out"),
  end: option(time, "time", "time", "when observation ended; later events are left out"),
  unobserved: option(
    z.array(text).max(1000),
    "time",
    "from..to",
    "a span in which nothing was recorded, such as 2024-03-01..2024-03-08; its end is not part of it",
  ),
  year: option(z.int().min(1970).max(9999), "time", "year", "the year in which a log with no years begins"),
  timeField: option(
    z.enum(["times", "gaps"]),
    "time",
    "field",
    "in EasyTPP files, read time_since_start (times) or time_since_last_event (gaps, the default where they disagree)",
  ),

  inputFormat: option(z.enum(INPUT_FORMATS), "file", "format", "the kind of file"),
  layout: option(
    z.enum(LAYOUTS),
    "file",
    "layout",
    "whether a row is an event, all values are one list of times, a line holds a sequence's times, or a column holds a mark's or a sequence's",
  ),
  encoding: option(text, "file", "name", "the text encoding, such as windows-1251"),
  delimiter: option(text, "file", "character", 'what separates cells: one character, "tab" or "space"'),
  decimal: option(z.enum(["point", "comma"]), "file", "sign", "the decimal sign"),
  header: option(z.enum(["yes", "no"]), "file", "answer", "whether the table has a row of column names"),
  skipLines: option(z.int().min(0).max(1e6), "file", "count", "lines to pass over at the top of the file"),
  sheet: option(text, "file", "name", "the one sheet to read (default: all that have the same header)"),
  skipBadRows: option(z.boolean(), "file", undefined, "leave out rows that cannot be read, and count them"),

  where: option(
    z.array(text).max(50),
    "shaping",
    "condition",
    'keep only rows that pass, such as "mag>=3" or "type=earthquake|explosion"',
  ),
  binMarks: option(text, "shaping", "column:edges", 'make marks from a number, such as "mag:3,4,5"'),
  clusterMarks: option(z.int().min(2).max(256), "shaping", "count", "make this many marks by clustering positions"),
  minMarkCount: option(z.int().min(1), "shaping", "count", 'fold marks with fewer events into "other"'),
  maxMarks: option(
    z.int().min(2).max(LIMITS.marks),
    "shaping",
    "count",
    'keep at most this many marks, folding the rarest into "other"',
  ),
  cut: option(
    z.union([z.number().positive(), text]),
    "shaping",
    "length",
    'cut streams into sequences of this length, such as 30 or, for dates, "2 weeks"',
  ),
});

export type ReadOptions = z.infer<typeof readOptionsSchema>;

/** One option, flattened for help, forms and API schemas. A time or a length has the type "text". */
export interface ReadOptionField extends ReadOptionMeta {
  name: keyof ReadOptions;
  flag: string;
  type: "text" | "integer" | "boolean" | "choice" | "list";
  choices?: string[];
}

const FIELD_TYPES: Record<string, ReadOptionField["type"]> = {
  number: "integer",
  boolean: "boolean",
  enum: "choice",
  array: "list",
};

export const READ_OPTION_FIELDS: ReadOptionField[] = Object.entries(readOptionsSchema.shape).map(([name, schema]) => {
  const inner = schema.unwrap();
  return {
    ...(schema.meta() as unknown as ReadOptionMeta),
    name: name as keyof ReadOptions,
    flag: flagOf(name),
    type: FIELD_TYPES[inner.type] ?? "text",
    choices: inner.type === "enum" ? inner.options : undefined,
  };
});

/** Checks options from outside. Null counts as left out, as GraphQL and forms send it. */
export function parseReadOptions(input: unknown): ReadOptions {
  const given = Object.entries(input ?? {}).filter(([, value]) => value !== null && value !== undefined);
  const result = readOptionsSchema.safeParse(Object.fromEntries(given));
  if (result.success) return result.data;
  const [{ path, message }] = result.error.issues;
  throw new InputError(`${path.length > 0 ? flagOf(String(path[0])) : "The reading options"}: ${message}.`);
}

/** The flag of an option: "--event-id" for "eventId". */
export function flagOf(name: string): string {
  return `--${name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
}
