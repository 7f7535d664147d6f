import type { ArgBuilder, InputFieldMap, InputShapeFromFields, ShapeFromTypeParam, TypeParam } from "@pothos/core";
import { type Access, builder, type Types } from "./builder";
import type { Context } from "./context";
import { type ApiError, ERROR_CODES, type ErrorCode } from "./errors";
import { claimOf, idempotencyKeyArg, runOnce } from "./idempotency";

const ErrorCodeType = builder.enumType("ErrorCode", {
  description: "Why a request failed. Codes are stable; messages are for people and may change.",
  values: Object.fromEntries(
    Object.entries(ERROR_CODES).map(([code, { description }]) => [code, { value: code as ErrorCode, description }]),
  ),
});

const ApiErrorType = builder.objectRef<Pick<ApiError, "code" | "message" | "field">>("ApiError").implement({
  description: "An expected failure of a mutation.",
  fields: (t) => ({
    code: t.expose("code", { type: ErrorCodeType, description: "What kind of failure it is." }),
    message: t.exposeString("message", { description: "What was wrong, and what to do." }),
    field: t.exposeString("field", { nullable: true, description: "The argument at fault, if it is one." }),
  }),
});

type Returns = Record<string, { type: TypeParam<Types>; description: string }>;
type Payload<Fields extends Returns> = {
  [Name in keyof Fields]: ShapeFromTypeParam<Types, Fields[Name]["type"], true>;
};

interface MutationDefinition<Args extends InputFieldMap, Fields extends Returns> {
  description: string;
  access?: Access;
  /** Says that it changes no one's rights, which saves reading the caller's again before the payload is made. */
  keepsRights?: boolean;
  args?: (arg: ArgBuilder<Types>) => Args;
  /** The payload's fields beside `error`. */
  returns: Fields;
  /**
   * Gives the mutation an `idempotencyKey`. `resolve` must then create its row with the id `newId`, and this finds
   * that row again, or returns null if it is not there.
   */
  replay?: (id: string, context: Context) => Promise<NoInfer<Payload<Fields>> | null>;
  /** What two requests with one key must agree in. By default, all their arguments. */
  fingerprint?: (args: InputShapeFromFields<Args>, context: Context) => unknown;
  resolve: (
    args: InputShapeFromFields<Args>,
    context: Context,
    newId: string | undefined,
  ) => Promise<NoInfer<Payload<Fields>>>;
}

/** Adds a mutation and its payload type. An `InputError` or `ApiError` that it throws becomes the payload's `error`. */
export function defineMutation<Args extends InputFieldMap, const Fields extends Returns>(
  name: string,
  { description, access, keepsRights, args, returns, replay, fingerprint, resolve }: MutationDefinition<Args, Fields>,
): void {
  const payloadType = builder.objectRef<Record<string, unknown>>(`${name[0].toUpperCase()}${name.slice(1)}Payload`);
  payloadType.implement({
    description: `The result of \`${name}\`. If \`error\` is set, the other fields are null.`,
    fields: (t) => {
      const fields = { ...returns, error: { type: ApiErrorType, description: "Why it failed, if it did." } };
      return Object.fromEntries(
        Object.entries<Returns[string]>(fields).map(([key, field]) => [
          key,
          t.field({ ...field, nullable: true, resolve: (payload) => payload[key] as never }),
        ]),
      );
    },
  });
  builder.mutationField(name, (t) =>
    t.field({
      type: payloadType,
      description,
      access,
      extensions: { keepsRights },
      args: {
        ...args?.(t.arg),
        ...(replay && idempotencyKeyArg(t.arg)),
      } as InputFieldMap,
      resolve: async (_, all, context) => {
        if (!replay) return resolve(all as InputShapeFromFields<Args>, context, undefined);
        const { idempotencyKey, ...given } = all;
        const run = (id?: string) => resolve(given as InputShapeFromFields<Args>, context, id);
        if (typeof idempotencyKey !== "string") return run();
        const request = (await fingerprint?.(given as InputShapeFromFields<Args>, context)) ?? given;
        return runOnce(context, claimOf(context, idempotencyKey, name, request), run, replay);
      },
    }),
  );
}
