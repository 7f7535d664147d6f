import { checkTags, checkText } from "@aftershock/store";
import type { ArgBuilder, ArgumentRef } from "@pothos/core";
import type { Types } from "../graphql/builder";

/** What people write on a dataset or a run. */
export interface Labels {
  name?: string | null;
  description?: string | null;
  tags?: string[] | null;
}

export function labelArgs(arg: ArgBuilder<Types>): { [Name in keyof Labels]-?: ArgumentRef<Types, Labels[Name]> } {
  return {
    name: arg.string({ description: "Its name." }),
    description: arg.string({ description: "Its description, in plain text." }),
    tags: arg.stringList({ description: "All its tags." }),
  };
}

/** Those that were given, checked against their limits. */
export function checkLabels({ name, description, tags }: Labels): {
  name?: string;
  description?: string;
  tags?: string[];
} {
  return {
    ...(typeof name === "string" && { name: checkText("name", name) }),
    ...(typeof description === "string" && { description: checkText("description", description) }),
    ...(tags && { tags: checkTags(tags) }),
  };
}
