import { parseReadOptions } from "@aftershock/events";
import { defineMutation } from "../graphql/mutation";
import { CORRECTED } from "./corrected";

defineMutation("setDatasetCalendar", {
  description: "Makes a new version with another zone, holidays or unobserved spans. What is left out stays as it is.",
  args: (arg) => ({
    datasetId: arg.id({ required: true, permission: "dataset:edit", description: "The dataset." }),
    timezone: arg.string({ description: "Such as `America/Toronto`." }),
    keepLocalTimes: arg.boolean({
      description: "Move every event so that it keeps its clock time, as for a file that was read in the wrong zone.",
    }),
    holidays: arg.string({ description: "Whose public holidays apply, such as `CA-ON`, or `none`." }),
    unobserved: arg.stringList({
      description:
        "Every span in which nothing was recorded, as `FROM..TO` without its end. Events in them are removed.",
    }),
  }),
  returns: CORRECTED,
  resolve: ({ datasetId, keepLocalTimes, ...given }, context) => {
    const { timezone, holidays, unobserved } = parseReadOptions(given);
    const change = { timezone, holidays, unobserved, keepLocalTimes: keepLocalTimes ?? false };
    return context.compute("setCalendar", { datasetId, ...change, createdById: context.principal.userId });
  },
});
