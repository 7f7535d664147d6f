import { defineMutation } from "../graphql/mutation";
import { CORRECTED } from "./corrected";

defineMutation("removeEvents", {
  description: "Makes a new version without the events of a span of time. Earlier versions keep them.",
  args: (arg) => ({
    datasetId: arg.id({ required: true, permission: "dataset:edit", description: "The dataset." }),
    start: arg({ type: "EventTime", description: "Those at or after this time. Give this, `end`, or both." }),
    end: arg({ type: "EventTime", description: "Those at or before this time." }),
    sequence: arg.string({ description: "Only this sequence's." }),
  }),
  returns: CORRECTED,
  resolve: ({ datasetId, start, end, sequence }, context) =>
    context.compute("removeEvents", {
      datasetId,
      start: start ?? undefined,
      end: end ?? undefined,
      sequence: sequence ?? undefined,
      createdById: context.principal.userId,
    }),
});
