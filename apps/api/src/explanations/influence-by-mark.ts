import type { InfluenceByMark, MarkInfluence } from "@aftershock/inference";
import { loadVersion } from "../datasets/dataset-version";
import { builder } from "../graphql/builder";
import { RunType, requireRunData } from "../runs/run";

const MarkInfluenceType = builder.objectRef<MarkInfluence>("MarkInfluence").implement({
  description: "The lifetime influence of the events of one mark, in expected events.",
  fields: (t) => ({
    mark: t.exposeString("mark", { description: "The mark." }),
    events: t.exposeInt("events", { description: "How many of its events were explained." }),
    mean: t.exposeFloat("mean", { description: "Their mean lifetime influence." }),
    quantiles: t.exposeFloatList("quantiles", { description: "At the levels 0.05, 0.25, 0.5, 0.75 and 0.95." }),
    meanNetInfluenceByMark: t.exposeFloatList("meanNetInfluenceByMark", {
      description: "Their mean net influence on each of the model's marks.",
    }),
  }),
});

const InfluenceByMarkType = builder.objectRef<InfluenceByMark>("InfluenceByMark").implement({
  description: "Lifetime influence over a whole dataset version, or over a fixed random sample of a large one.",
  fields: (t) => ({
    marks: t.expose("marks", { type: [MarkInfluenceType], description: "The marks that have events." }),
    events: t.exposeInt("events", { description: "How many events were explained." }),
    totalEvents: t.exposeInt("totalEvents", { description: "How many the version holds." }),
    warnings: t.exposeStringList("warnings", { description: "What to know when reading it." }),
  }),
});

builder.objectField(RunType, "influenceByMark", (t) =>
  t.field({
    type: InfluenceByMarkType,
    description: "For `hawkes` and `hhp`: which kinds of event the model's predictions rest on most.",
    args: {
      datasetVersionId: t.arg.id({ permission: "datasetVersion:read", description: "By default, the run's own." }),
    },
    resolve: async (run, { datasetVersionId: id }, context) => {
      const version = await (id ? loadVersion(context, id) : requireRunData(context, run));
      return context.compute("influenceByMark", { runId: run.id, versionId: version.id });
    },
  }),
);
