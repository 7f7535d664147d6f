import { splitPermission } from "@aftershock/store";
import {
  type GraphQLArgument,
  type GraphQLField,
  type GraphQLInputType,
  type GraphQLNamedType,
  getNamedType,
  getNullableType,
  isEnumType,
  isInputObjectType,
  isListType,
  isObjectType,
  isRequiredArgument,
  isRequiredInputField,
  type OperationTypeNode,
} from "graphql";
import { rulesOf } from "../../graphql/access";
import { schema } from "../../schema";
import type { Things } from "../../testing";

export type Field = GraphQLField<unknown, unknown>;
type Input = Pick<GraphQLArgument, "name" | "type" | "extensions">;

/** A field that can be called by itself: a root field, or one that takes an id and lies under a root query. */
export interface Operation {
  kind: `${OperationTypeNode}`;
  name: string;
  /** From the root down. */
  path: Field[];
}

export const ROOT_OPERATIONS: Operation[] = (["query", "mutation", "subscription"] as const).flatMap((kind) =>
  Object.values(schema.getRootType(kind as OperationTypeNode)?.getFields() ?? {}).map((field) => ({
    kind,
    name: field.name,
    path: [field],
  })),
);

export const NESTED_OPERATIONS: Operation[] = Object.values(schema.getTypeMap())
  .filter(isObjectType)
  .filter(({ name }) => !["Query", "Mutation", "Subscription"].includes(name))
  .flatMap((type) =>
    Object.values(type.getFields())
      .filter((field) => field.args.some(holdsId))
      .map((field) => {
        const root = ROOT_OPERATIONS.find(({ kind, path }) => kind === "query" && getNamedType(path[0].type) === type);
        if (!root) throw new Error(`${type.name}.${field.name} takes an id, and no query leads straight to it.`);
        return { kind: "query", name: `${type.name}.${field.name}`, path: [...root.path, field] };
      }),
  );

/** Values that pass a resolver's own checks, where the name of an argument says what it must be. */
const SAMPLES: Record<string, unknown> = {
  email: "someone@example.org",
  password: "a long enough password",
  model: "poisson",
  process: "poisson",
  question: "forecast",
  time: 5000,
  text: "e",
};
const SCALARS: Record<string, unknown> = { String: "text", Int: 1, Float: 1, Boolean: false, EventTime: 1, JSON: {} };

export function holdsId({ type }: Input): boolean {
  const named = getNamedType(type);
  return named.name === "ID" || (isInputObjectType(named) && Object.values(named.getFields()).some(holdsId));
}

/** An operation's text, which takes each argument as a variable and selects every field to a depth. */
export function documentOf({ kind, path }: Operation, depth: number, leftOut: string[] = []): string {
  const declared = path.flatMap(({ args }) =>
    args.map(
      ({ name, type, defaultValue }) => `$${name}: ${defaultValue === undefined ? type : getNullableType(type)}`,
    ),
  );
  const listed = (items: string[]): string => (items.length > 0 ? `(${items.join(", ")})` : "");
  const body = path.reduceRight(
    (inner, { name, args }) => `{ ${name}${listed(args.map((one) => `${one.name}: $${one.name}`))} ${inner} }`,
    selectionOf(getNamedType(path[path.length - 1].type), depth, leftOut),
  );
  return `${kind}${listed(declared)} ${body}`;
}

/** The required arguments, with each id that of the thing of its kind. */
export function variablesOf({ path }: Operation, things: Things): Record<string, unknown> {
  const required = path.flatMap(({ args }) => args.filter(isRequiredArgument));
  return Object.fromEntries(required.map((argument) => [argument.name, sampleOf(argument, things)]));
}

export function sampleOf(input: Input, things: Things, type: GraphQLInputType = input.type): unknown {
  const bare = getNullableType(type);
  if (isListType(bare)) return [sampleOf(input, things, bare.ofType)];
  const { permission } = rulesOf(input);
  if (permission) return things[splitPermission(permission)[0]];
  if (isEnumType(bare)) return bare.getValues()[0].name;
  if (!isInputObjectType(bare)) return SAMPLES[input.name] ?? SCALARS[bare.name];
  const fields = Object.values(bare.getFields()).filter((field) => isRequiredInputField(field) || holdsId(field));
  return Object.fromEntries(fields.map((field) => [field.name, sampleOf(field, things)]));
}

/** Leaves out most fields with arguments, since they read events or run a model. A connection adds no depth. */
function selectionOf(type: GraphQLNamedType, depth: number, leftOut: string[]): string {
  if (!isObjectType(type)) return "";
  const fields = Object.values(type.getFields()).flatMap(({ name, args, type: fieldType }) => {
    const named = getNamedType(fieldType);
    if (name === "edges" || leftOut.includes(name) || (args.length > 0 && !["version", "epochs"].includes(name)))
      return [];
    const left = name === "nodes" || name === "error" ? depth : depth - 1;
    return !isObjectType(named) ? name : left > 0 ? `${name} ${selectionOf(named, left, leftOut)}` : [];
  });
  return `{ ${fields.join(" ") || "__typename"} }`;
}
