import type { Question } from "@aftershock/questions";
import { itemOf, membersOf } from "@aftershock/questions/fields";
import type { ArgBuilder, InputFieldMap } from "@pothos/core";
import { z } from "zod";
import type { Types } from "../graphql/builder";
import { enumOf, type ScalarName, scalarOf } from "./leaf-types";

/** Makes an argument for each member of a question's input. `scalars` overrides the types of some. */
export function argumentsOf(
  question: Question,
  scalars: Record<string, ScalarName | undefined> = {},
): (arg: ArgBuilder<Types>) => InputFieldMap {
  const members = membersOf(question.input).map(([name, member]) => {
    const item = itemOf(member);
    return { name, member, type: scalars[name] ?? enumOf(item) ?? scalarOf(item) };
  });
  return (arg) =>
    Object.fromEntries(
      members.map(({ name, member: { schema, isOptional, description }, type }) => {
        const isList = schema instanceof z.ZodArray;
        return [name, arg({ type: (isList ? [type] : type) as "JSON", required: !isOptional, description })];
      }),
    );
}
