import { builder } from "../graphql/builder";
import { ApiError } from "../graphql/errors";
import { claimOf, idempotencyKeyArg } from "../graphql/idempotency";
import { defineMutation } from "../graphql/mutation";
import { LIMITS } from "../limits";
import { APPENDED, appendArrival } from "./append-arrival";
import { appendChoiceArgs, appendChoices } from "./append-choices";
import type { GivenEvent } from "./given-events";

export const EventInput = builder.inputRef<GivenEvent>("EventInput").implement({
  description: "One event.",
  fields: (t) => ({
    id: t.string({
      description:
        "What its source calls it. With a known id, an appended event is skipped, or replaces the known one.",
    }),
    time: t.field({ type: "EventTime", required: true, description: "When it happened." }),
    sequence: t.string({ description: "Its sequence. It may be left out where there is only one." }),
    mark: t.string({ description: "Its kind. It may be left out where there is only one." }),
    x: t.float({ description: "Its first coordinate, or its longitude." }),
    y: t.float({ description: "Its second coordinate, or its latitude." }),
    z: t.float({ description: "Its third coordinate." }),
    place: t.string({ description: "Its place, where positions are discrete." }),
    magnitude: t.float({ description: "Its size." }),
    attributes: t.field({
      // Pothos has no input type for `unknown`. `checkedAttributes` checks the value.
      type: "JSON" as "String",
      description: 'Its values of the dataset\'s attributes, by name: `{"priority": "high", "cost": 12.5}`.',
    }),
  }),
});

export function checkEventCount(events: GivenEvent[], field: string): void {
  if (events.length <= LIMITS.appendedEvents) return;
  throw new ApiError(
    "LIMIT_EXCEEDED",
    `Send at most ${LIMITS.appendedEvents} events at once, or upload a file.`,
    field,
  );
}

defineMutation("appendEvents", {
  description:
    "Adds events to a dataset, as a new version. Those that are there already are skipped or, by their ids, revised. True ties are kept.",
  args: (arg) => ({
    datasetId: arg.id({ required: true, permission: "dataset:edit", description: "The dataset." }),
    events: arg({ type: [EventInput], required: true, description: `At most ${LIMITS.appendedEvents}, in any order.` }),
    ...appendChoiceArgs(arg),
    ...idempotencyKeyArg(arg),
  }),
  returns: APPENDED,
  keepsRights: true,
  resolve: ({ idempotencyKey, allowDistant, ...request }, context) => {
    const { datasetId, events, allNew } = request;
    checkEventCount(events, "events");
    const claim =
      typeof idempotencyKey === "string" ? claimOf(context, idempotencyKey, "appendEvents", request) : undefined;
    return appendArrival(
      context,
      datasetId,
      { arrival: { events }, ...appendChoices({ allNew, allowDistant }) },
      claim,
    );
  },
});
