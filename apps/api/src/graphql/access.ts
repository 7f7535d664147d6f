import type { Permission } from "@aftershock/store";
import {
  defaultFieldResolver,
  type GraphQLField,
  type GraphQLInputType,
  type GraphQLSchema,
  getNamedType,
  getNullableType,
  isInputObjectType,
  isListType,
  isNonNullType,
  isObjectType,
} from "graphql";
import { LIMITS } from "../limits";
import type { Access } from "./builder";
import type { Context } from "./context";
import { ApiError, expectedError } from "./errors";

type Field = GraphQLField<unknown, Context>;
type Values = Record<string, unknown>;

interface Input {
  name: string;
  type: GraphQLInputType;
  extensions: Readonly<Values>;
}

/** The rules that a field, argument or input field was declared with. */
export function rulesOf({ extensions }: Pick<Input, "extensions">): { access?: Access; permission?: Permission } {
  return extensions.pothosOptions ?? {};
}

/**
 * Puts the checks in front of every root field and every field with arguments. It throws for a root field or an id
 * that has no rule, so that none can be served unguarded.
 */
export function guardSchema(schema: GraphQLSchema): GraphQLSchema {
  const roots = [schema.getQueryType(), schema.getMutationType(), schema.getSubscriptionType()];
  for (const type of Object.values(schema.getTypeMap())) {
    if (type.name.startsWith("__")) continue;
    if (isInputObjectType(type)) requireRules(type.name, Object.values(type.getFields()));
    if (!isObjectType(type)) continue;
    for (const field of Object.values(type.getFields())) {
      requireRules(`${type.name}.${field.name}`, field.args);
      if (roots.includes(type)) guard(field, accessOf(field), type === schema.getMutationType());
      else if (field.args.length > 0) guard(field, "public", false);
    }
  }
  return schema;
}

export function accessOf(field: Field): Access {
  const { access } = rulesOf(field);
  if (access) return access;
  if (field.args.some((argument) => isNonNullType(argument.type) && rulesOf(argument).permission)) return "member";
  throw new Error(`The root field ${field.name} needs \`access\`, or a required argument with a \`permission\`.`);
}

export function requireAccess(context: Context, access: Access, writes: boolean): void {
  if (access === "public") return;
  const { readOnly, projectId, isAdmin } = context.principal;
  if (writes && readOnly) throw new ApiError("FORBIDDEN", "This token is read-only.");
  if (access !== "member" && projectId !== null) throw new ApiError("FORBIDDEN", "This token is held to one project.");
  if (access === "admin" && !isAdmin)
    throw new ApiError("FORBIDDEN", "Only an administrator of the server may do this.");
}

function requireRules(owner: string, inputs: readonly Input[]): void {
  const open = inputs.find((input) => getNamedType(input.type).name === "ID" && !rulesOf(input).permission);
  if (open) throw new Error(`The id "${open.name}" of ${owner} needs a \`permission\`.`);
}

function guard(field: Field, access: Access, isMutation: boolean): void {
  const { resolve = defaultFieldResolver, subscribe } = field;
  const check = async (args: Values, context: Context): Promise<void> => {
    requireAccess(context, access, isMutation);
    for (const [name, value] of Object.entries(args)) requireStorable(name, value, 0);
    const needs = permissionsIn(field.args, args);
    const granted = await Promise.all(needs.map(({ permission, id }) => context.may(permission, id)));
    const refused = needs[granted.indexOf(false)];
    if (refused) await context.require(refused.permission, refused.id, refused.name);
  };
  const checked: typeof resolve = async (parent, args, context, info) => {
    await check(args, context);
    return resolve(parent, args, context, info);
  };
  field.resolve = isMutation ? withErrorsAsData(checked, field.extensions.keepsRights === true) : checked;
  if (!subscribe) return;
  field.subscribe = async (parent, args, context, info) => {
    await check(args, context);
    return recheck((await subscribe(parent, args, context, info)) as AsyncIterable<unknown>, async () => {
      await context.renew();
      context.resetAllowance();
      await check(args, context);
    });
  };
}

/** Ends a subscription with an error as soon as its caller has lost the right to it. */
async function* recheck(events: AsyncIterable<unknown>, check: () => Promise<void>): AsyncGenerator<unknown> {
  for await (const event of events) {
    await check();
    yield event;
  }
}

function withErrorsAsData(resolve: NonNullable<Field["resolve"]>, keepsRights: boolean): Field["resolve"] {
  return async (parent, args, context, info) => {
    try {
      const payload = await resolve(parent, args, context, info);
      if (keepsRights) context.forget();
      else await context.renew();
      return payload;
    } catch (thrown) {
      const error = expectedError(thrown);
      // GraphQL throws any `Error` that a resolver returns, so this is a plain copy.
      if (error) return { error: { code: error.code, message: error.message, field: error.field } };
      throw thrown;
    }
  };
}

function permissionsIn(
  inputs: readonly Input[],
  values: Values,
): { permission: Permission; id: string; name: string }[] {
  return inputs.flatMap((input) => {
    const { permission } = rulesOf(input);
    const type = getNamedType(input.type);
    const value = values[input.name];
    if (value === null || value === undefined || !(permission || isInputObjectType(type))) return [];
    const items = isListType(getNullableType(input.type)) ? [value].flat(Infinity) : [value];
    if (!permission) {
      const fields = isInputObjectType(type) ? Object.values(type.getFields()) : [];
      return items.flatMap((item) => (item ? permissionsIn(fields, item as Values) : []));
    }
    if (items.length > LIMITS.pageSize) {
      throw new ApiError("LIMIT_EXCEEDED", `Give at most ${LIMITS.pageSize} ids.`, input.name);
    }
    return items.map((id) => ({ permission, id: String(id), name: input.name }));
  });
}

/** Postgres can hold neither NUL nor half a surrogate pair, and text must come back as it was sent. */
export function requireStorable(name: string, value: unknown, depth = 0): void {
  if (typeof value === "string" && /[\0\p{Surrogate}]/u.test(value)) {
    throw new ApiError("BAD_INPUT", `"${name}" holds a NUL character or broken Unicode. Remove it.`, name);
  }
  if (typeof value !== "object" || value === null) return;
  if (depth > LIMITS.jsonDepth) {
    throw new ApiError("LIMIT_EXCEEDED", `"${name}" is nested more than ${LIMITS.jsonDepth} deep.`, name);
  }
  for (const part of Array.isArray(value) ? value : Object.entries(value).flat())
    requireStorable(name, part, depth + 1);
}
