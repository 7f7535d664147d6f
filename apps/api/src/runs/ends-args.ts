import { memberOf } from "@aftershock/questions/fields";
import { fitQuestion } from "@aftershock/questions/fit/schema";
import type { ArgBuilder } from "@pothos/core";
import type { Types } from "../graphql/builder";

const { ends, closingMarks } = fitQuestion.input.shape;

/** The arguments of runs and sweeps for sequences that end. */
export function endsArgs(arg: ArgBuilder<Types>) {
  return {
    ends: arg.boolean({ description: memberOf(ends).description }),
    closingMarks: arg.stringList({ description: memberOf(closingMarks).description }),
  };
}
