import type { Permission } from "@aftershock/store";
import type { FieldRequiredness, InputType } from "@pothos/core";
import SchemaBuilder, {
  type FieldNullability,
  type InputFieldMap,
  type SchemaTypes,
  type TypeParam,
} from "@pothos/core";
import type { Context } from "./context";

/**
 * Who may call a root field, apart from the permissions that its id arguments name.
 * - `public`: anyone.
 * - `member`: any session or token. The resolver filters by what the caller may see.
 * - `account`: the same, but not a token that is held to one project.
 * - `admin`: an administrator of the server, with the same exception.
 */
export type Access = "public" | "member" | "account" | "admin";

declare global {
  export namespace PothosSchemaTypes {
    export interface FieldOptions<
      Types extends SchemaTypes,
      ParentShape,
      Type extends TypeParam<Types>,
      Nullable extends FieldNullability<Type>,
      Args extends InputFieldMap,
      ResolveShape,
      ResolveReturnShape,
    > {
      /** Needed on a root field, unless it has a required argument with a `permission`. */
      access?: Access;
    }

    export interface InputFieldOptions<
      Types extends SchemaTypes,
      Type extends InputType<Types> | [InputType<Types>],
      Req extends FieldRequiredness<Type>,
    > {
      /** Needed on every id. It is checked before the resolver runs. */
      permission?: Permission;
    }
  }
}

interface Definitions {
  Context: Context;
  DefaultFieldNullability: false;
  Scalars: {
    ID: { Input: string; Output: string };
    DateTime: { Input: Date; Output: Date };
    EventTime: { Input: number | string; Output: number | string };
    JSON: { Input: unknown; Output: unknown };
  };
}

export type Types = PothosSchemaTypes.ExtendDefaultTypes<Definitions>;

/** Output fields are non-null unless they say otherwise; arguments are optional unless `required`. */
export const builder: PothosSchemaTypes.SchemaBuilder<Types> = new SchemaBuilder<Definitions>({
  defaultFieldNullability: false,
});

builder.queryType({ description: "Reads. A failure is in `errors`, with an `ErrorCode` as `extensions.code`." });
builder.mutationType({ description: "Changes. An expected failure is in the payload's `error`, and changes nothing." });
builder.subscriptionType({
  description: "Live results, as server-sent events: POST with `Accept: text/event-stream`.",
});
