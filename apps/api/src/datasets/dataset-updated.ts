import { setTimeout as sleep } from "node:timers/promises";
import { builder } from "../graphql/builder";
import { watch } from "../graphql/watch";
import { DatasetType, loadDatasetRow } from "./dataset";

/** Beyond the usual pause of a subscription, since a feed may make hundreds of versions a second. */
const PAUSE_MS = 300;

builder.subscriptionField("datasetUpdated", (t) =>
  t.field({
    type: DatasetType,
    description: "A dataset as it stands, and again as it gets new versions, at most about twice a second.",
    args: { id: t.arg.id({ required: true, permission: "dataset:read", description: "The dataset." }) },
    subscribe: async function* (_, { id }, context) {
      for await (const event of watch(context, id, async () => true)) {
        yield event;
        await sleep(PAUSE_MS);
      }
    },
    resolve: (_, { id }, context) => loadDatasetRow(context, id),
  }),
);
