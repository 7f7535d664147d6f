import type { ArgBuilder } from "@pothos/core";
import type { Types } from "../graphql/builder";
import { PanelWidthType } from "./panel";

/** What can be given to a new panel, and changed later. */
export function panelArgs(arg: ArgBuilder<Types>) {
  return {
    title: arg.string({ description: "Its heading." }),
    width: arg({ type: PanelWidthType, description: "Its share of a wide screen." }),
    position: arg.int({ description: "Its place among the panels, from 1. A new one comes last by default." }),
    input: arg({
      type: "JSON",
      description:
        'A question\'s input, in which a time may be "now". `SUMMARY`, `OBSERVED`, `MARKS` and `MAP` take `by` (hour, day, week or month), and `LEADERBOARD` takes `metric`.',
    }),
    show: arg.stringList({
      description: "The ids of the tables and figures to show, or `all`. By default, the first figure.",
    }),
  };
}
