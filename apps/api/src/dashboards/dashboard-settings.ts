import type { ArgBuilder, ArgumentRef } from "@pothos/core";
import { checkLabels } from "../collaboration/labels";
import type { Types } from "../graphql/builder";
import { within } from "../graphql/filters";

interface Given {
  name?: string | null;
  description?: string | null;
  staleAfterSeconds?: number | null;
}

const YEAR_SECONDS = 366 * 86_400;

export function dashboardArgs(arg: ArgBuilder<Types>): { [Name in keyof Given]-?: ArgumentRef<Types, Given[Name]> } {
  return {
    name: arg.string({ description: "What people call it." }),
    description: arg.string({ description: "Plain text." }),
    staleAfterSeconds: arg.int({
      description: "After this long with no event, data count as old. With 0, it goes by each dataset's own pauses.",
    }),
  };
}

/** Those that were given, checked. */
export function checkDashboard({ staleAfterSeconds: seconds, ...labels }: Given): {
  name?: string;
  description?: string;
  staleAfterSeconds?: number | null;
} {
  return {
    ...checkLabels(labels),
    ...(typeof seconds === "number" && {
      staleAfterSeconds: within("staleAfterSeconds", seconds, 0, YEAR_SECONDS) || null,
    }),
  };
}
