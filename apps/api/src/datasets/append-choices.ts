import type { ArgBuilder } from "@pothos/core";
import type { Types } from "../graphql/builder";
import type { AppendChoices } from "./append-task";

/** The arguments that both ways of appending have. */
export function appendChoiceArgs(arg: ArgBuilder<Types>) {
  return {
    allNew: arg.boolean({
      description:
        "Keep events that look like known ones, as true ties. Send an `idempotencyKey` with it, or a repeat adds them again.",
    }),
    allowDistant: arg.boolean({
      description: "Accept events that lie far outside the data. Without it they are refused, naming this field.",
    }),
  };
}

export function appendChoices(given: { allNew?: boolean | null; allowDistant?: boolean | null }): AppendChoices {
  return { allNew: given.allNew ?? false, allowDistant: given.allowDistant ?? false };
}
