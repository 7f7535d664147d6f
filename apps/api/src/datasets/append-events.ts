import { builder } from "../graphql/builder";
import { ApiError } from "../graphql/errors";
import { defineMutation } from "../graphql/mutation";
import { LIMITS } from "../limits";
import { appendChoiceArgs, appendChoices } from "./append-choices";
import { loadDatasetRow } from "./dataset";
import { DatasetVersionType, loadVersion } from "./dataset-version";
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
  }),
  returns: {
    version: { type: DatasetVersionType, description: "The new version, or the newest one if nothing changed." },
    addedEvents: { type: "Int", description: "The events that were stored." },
    skippedEvents: { type: "Int", description: "Those that were there already." },
    revisedEvents: { type: "Int", description: "Those that replaced an event with the same id." },
    warnings: { type: ["String"], description: "What to know of them." },
  },
  fingerprint: ({ allowDistant: _, ...request }) => request,
  replay: async (id, context) => {
    const earlier = await context.db.import.findUnique({ where: { id } });
    return earlier?.datasetVersionId
      ? { ...earlier, error: undefined, version: await loadVersion(context, earlier.datasetVersionId) }
      : null;
  },
  resolve: async ({ datasetId, events, ...choices }, context, id) => {
    checkEventCount(events, "events");
    const record =
      id === undefined ? undefined : { id, projectId: (await loadDatasetRow(context, datasetId)).projectId };
    const createdById = context.principal.userId;
    return context.compute("appendEvents", { datasetId, events, createdById, record, ...appendChoices(choices) });
  },
});
