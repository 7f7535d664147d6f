import { summaryOf } from "@aftershock/store";
import { DatasetVersionType } from "../datasets/dataset-version";
import { builder } from "../graphql/builder";
import { ColumnSummaryType } from "./column-summary";

builder.objectFields(DatasetVersionType, (t) => ({
  attributeNames: t.stringList({
    description: "The attributes that its events have.",
    resolve: (version) => (summaryOf(version).attributes ?? []).map(({ name }) => name),
  }),
  attributes: t.field({
    type: [ColumnSummaryType],
    description: "What each attribute holds. Where there are any, it reads the events.",
    resolve: (version, _, context) =>
      summaryOf(version).attributes ? context.compute("attributes", { versionId: version.id }) : [],
  }),
}));
