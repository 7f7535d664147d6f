import { type Member, memberOf, membersOf } from "@aftershock/questions/fields";
import { ListRef, type ObjectRef, type OutputType } from "@pothos/core";
import { z } from "zod";
import { builder, type Types } from "../graphql/builder";
import { enumOf, scalarOf } from "./leaf-types";
import { GIVEN_TYPES, RELEASED_FIELDS } from "./released";

type Values = Record<string, unknown>;

/** A GraphQL type, and how a value of the result's JSON becomes one of that type. */
interface Output {
  type: OutputType<Types>;
  convert(value: unknown): unknown;
}

const objectTypes = new Map<string, OutputType<Types>>();
const unchanged = (value: unknown): unknown => value;

/** The GraphQL type of a question's result or of an object in it. Each named type is made once. */
export function resultTypeOf(schema: z.ZodType): OutputType<Types> {
  return outputOf(memberOf(schema)).type;
}

/** The same for an object, typed so that a field written by hand must give what the schema says. */
export function resultRefOf<Schema extends z.ZodObject>(schema: Schema): ObjectRef<Types, z.output<Schema>> {
  return resultTypeOf(schema) as ObjectRef<Types, z.output<Schema>>;
}

function outputOf(member: Member): Output {
  const { schema, notes } = member;
  const given = notes.typeName && GIVEN_TYPES[notes.typeName];
  if (given) return { type: given, convert: unchanged };
  if (schema instanceof z.ZodArray) {
    const itemMember = memberOf(schema.element as z.ZodType);
    const item = outputOf(itemMember);
    return {
      type: new ListRef<Types, unknown>(item.type, itemMember.isOptional),
      convert: (items) => (items as unknown[]).map((value) => (value === null ? null : item.convert(value))),
    };
  }
  if (schema instanceof z.ZodRecord && notes.entry) return entriesOf(schema.valueType as z.ZodType, member);
  if (schema instanceof z.ZodObject && notes.typeName) {
    const members = membersOf(schema).filter(([, each]) => !each.notes.jsonOnly);
    return { type: objectTypeOf(notes.typeName, notes.description, members), convert: unchanged };
  }
  return { type: enumOf(member) ?? scalarOf(member), convert: unchanged };
}

/** GraphQL has no records, so one is given as a list of its entries. */
function entriesOf(valueSchema: z.ZodType, { notes: { typeName = "", description, entry } }: Member): Output {
  if (!entry) throw new Error(`The record ${typeName} does not describe its entries.`);
  const members: [string, Member][] = [
    [entry.key, { ...memberOf(entry.keyIsNumber ? z.number() : z.string()), description: entry.keyDescription }],
    [entry.value, { ...memberOf(valueSchema), description: entry.valueDescription }],
  ];
  return {
    type: new ListRef<Types, unknown>(objectTypeOf(typeName, description, members), false),
    convert: (record) =>
      Object.entries(record as Values).map(([key, value]) => ({
        [entry.key]: entry.keyIsNumber ? Number(key) : key,
        [entry.value]: value,
      })),
  };
}

function objectTypeOf(name: string, description: string | undefined, members: [string, Member][]): OutputType<Types> {
  const made = objectTypes.get(name);
  if (made) return made;
  const outputs = Object.fromEntries(members.map(([key, member]) => [key, outputOf(member)]));
  const type = builder.objectRef<Values>(name).implement({
    description,
    fields: (t) => {
      const derived = members.map(([key, { isOptional, description, notes }]) => {
        const { type, convert } = outputs[key];
        const resolve = (parent: Values): never => {
          const value = parent[key] ?? null;
          return (value === null ? null : convert(value)) as never;
        };
        return [key, t.field({ type, description, nullable: isOptional && !notes.alwaysStored, resolve })];
      });
      return { ...Object.fromEntries(derived), ...RELEASED_FIELDS[name]?.(t, (key) => outputs[key].type) };
    },
  });
  objectTypes.set(name, type);
  return type;
}
