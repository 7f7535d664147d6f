import { FieldError } from "@aftershock/store";
import { CORRECTED } from "../datasets/corrected";
import { defineMutation } from "../graphql/mutation";

defineMutation("setDatasetCovariates", {
  description:
    "Makes a new version whose runs, forecasts and schedules read a table of covariates: a new one from an upload, or one that the project has. With neither, it has none.",
  args: (arg) => ({
    datasetId: arg.id({ required: true, permission: "dataset:edit", description: "The dataset." }),
    uploadId: arg.id({
      permission: "upload:use",
      description:
        "A time column, then values that hold until the next row. Times with no offset are in the dataset's zone.",
    }),
    tableId: arg.id({ permission: "covariateTable:use", description: "A table of the dataset's project." }),
  }),
  returns: CORRECTED,
  resolve: ({ datasetId, uploadId, tableId }, context) => {
    if (uploadId && tableId) throw new FieldError("tableId", "Give an upload or a table, and not both.");
    const source = { uploadId: uploadId ?? undefined, tableId: tableId ?? undefined };
    return context.compute("setCovariates", { datasetId, ...source, createdById: context.principal.userId });
  },
});
