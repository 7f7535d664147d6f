import { influenceByMarkQuestion } from "@aftershock/questions/influence-by-mark/schema";
import { loadVersion } from "../datasets/dataset-version";
import { builder } from "../graphql/builder";
import { resultRefOf } from "../questions/result-types";
import { RunType, requireRunData } from "../runs/run";

const InfluenceByMarkType = resultRefOf(influenceByMarkQuestion.result);

builder.objectField(RunType, "influenceByMark", (t) =>
  t.field({
    type: InfluenceByMarkType,
    description:
      "If it answers `explain`: which kinds of event the model's predictions rest on most. Of a large dataset it " +
      "reads a fixed random sample.",
    args: {
      datasetVersionId: t.arg.id({ permission: "datasetVersion:read", description: "By default, the run's own." }),
    },
    resolve: async (run, { datasetVersionId: id }, context) => {
      const version = await (id ? loadVersion(context, id) : requireRunData(context, run));
      return context.compute("influenceByMark", { runId: run.id, versionId: version.id });
    },
  }),
);
