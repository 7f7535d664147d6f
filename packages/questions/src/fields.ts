import { z } from "zod";

/** What a schema says beyond its type. It is kept as zod metadata. */
export interface Notes {
  description?: string;
  /** The name of an object's or an enum's GraphQL type, or of a scalar. */
  typeName?: string;
  /** An input that may be written as text: a time such as "2024-03-01", or a length such as "36h". */
  onClock?: "time" | "length";
  /** An input's flag and placeholder, such as "--sequence-id <id>". By default it follows from the name. */
  flag?: string;
  /** A list that the command takes with commas, and not by repeating its flag. */
  commas?: boolean;
  /** A member of a result that its GraphQL type leaves out. */
  jsonOnly?: boolean;
  /** What each value of an enum means. */
  meanings?: Record<string, string>;
  /** An optional member of a result that only the command leaves out, so that GraphQL never gives null for it. */
  alwaysStored?: boolean;
  /** For a record, which GraphQL gives as a list: the fields of an entry, for the key and for the value. */
  entry?: { key: string; keyDescription: string; keyIsNumber?: boolean; value: string; valueDescription: string };
}

/** A member of an input or a result, with the sentence that the help and the GraphQL schema show. */
export function field<Schema extends z.ZodType>(schema: Schema, description: string, notes: Notes = {}): Schema {
  return schema.meta({ ...schema.meta(), ...notes, fieldDescription: description });
}

/** An object in a result. `typeName` is its name in GraphQL. */
export function record<Shape extends z.ZodRawShape>(
  typeName: string,
  description: string,
  shape: Shape,
): z.ZodObject<Shape, z.core.$strict> {
  return z.strictObject(shape).meta({ typeName, description });
}

/** One of a few words, each with its meaning. */
export function choice<const Value extends string>(
  typeName: string,
  description: string,
  meanings: Record<Value, string>,
): z.ZodEnum<{ [Each in Value]: Each }> {
  return z.enum(Object.keys(meanings) as Value[]).meta({ typeName, description, meanings });
}

/** Values by key. In GraphQL it is a list of objects of the type `typeName`. */
export function keyed<Value extends z.ZodType>(
  typeName: string,
  description: string,
  value: Value,
  entry: NonNullable<Notes["entry"]>,
): z.ZodRecord<z.ZodString, Value> {
  return z.record(z.string(), value).meta({ typeName, description, entry });
}

/** A time in an input. */
export const timeInput = z.number().meta({ onClock: "time" });

/** A length of time in an input. */
export const lengthInput = z.number().meta({ onClock: "length" });

/** A time in a result: a number where the data's times are numbers, and ISO 8601 in UTC where they are dates. */
export const eventTime = z.union([z.number(), z.string()]).meta({ typeName: "EventTime" });

/** A schema with its optional, nullable and default wrappers taken off. */
export interface Member {
  schema: z.ZodType;
  isOptional: boolean;
  /** Of the member. `notes.description` is that of its type. */
  description: string;
  notes: Notes;
}

export function memberOf(wrapped: z.ZodType): Member {
  let schema = wrapped;
  let isOptional = false;
  let notes: Notes & { fieldDescription?: string } = { ...schema.meta() };
  while (schema instanceof z.ZodOptional || schema instanceof z.ZodNullable || schema instanceof z.ZodDefault) {
    isOptional = true;
    schema = schema.unwrap() as z.ZodType;
    notes = { ...schema.meta(), ...notes };
  }
  return { schema, isOptional, description: notes.fieldDescription ?? notes.description ?? "", notes };
}

/** The members of an object, by name. */
export function membersOf(object: z.ZodObject): [name: string, member: Member][] {
  return Object.entries(object.shape).map(([name, schema]) => [name, memberOf(schema)]);
}

/** The items of a list, or the member itself if it is no list. */
export function itemOf(member: Member): Member {
  return member.schema instanceof z.ZodArray ? memberOf(member.schema.element as z.ZodType) : member;
}

export function isWholeNumber(schema: z.ZodType): boolean {
  return schema instanceof z.ZodNumber && (schema.format?.includes("int") ?? false);
}
