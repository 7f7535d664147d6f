import { isWholeNumber, type Member } from "@aftershock/questions/fields";
import type { EnumRef } from "@pothos/core";
import { z } from "zod";
import { builder, type Types } from "../graphql/builder";

export type ScalarName = "String" | "Int" | "Float" | "Boolean" | "EventTime" | "JSON";

const enumTypes = new Map<string, EnumRef<Types, string>>();

/** Whatever has no scalar of its own is JSON. */
export function scalarOf({ schema, notes }: Member): ScalarName {
  if (notes.onClock || notes.typeName === "EventTime") return "EventTime";
  if (schema instanceof z.ZodNumber) return isWholeNumber(schema) ? "Int" : "Float";
  if (schema instanceof z.ZodString || schema instanceof z.ZodEnum) return "String";
  return schema instanceof z.ZodBoolean ? "Boolean" : "JSON";
}

/** The enum of a member that `choice` made. Its values are the words in capitals. */
export function enumOf({ notes: { typeName, description, meanings } }: Member): EnumRef<Types, string> | undefined {
  if (!typeName || !meanings) return undefined;
  const made = enumTypes.get(typeName);
  if (made) return made;
  const values = Object.entries(meanings).map(([value, meaning]) => [
    value.toUpperCase().replaceAll("-", "_"),
    { value, description: meaning },
  ]);
  const type = builder.enumType(typeName, { description, values: Object.fromEntries(values) }) as EnumRef<
    Types,
    string
  >;
  enumTypes.set(typeName, type);
  return type;
}
