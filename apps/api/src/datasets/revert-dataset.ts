import { defineMutation } from "../graphql/mutation";
import { CORRECTED } from "./corrected";

defineMutation("revertDataset", {
  description:
    "Makes a new version with the events and the calendar of an earlier one. The versions between them stay.",
  args: (arg) => ({
    datasetId: arg.id({ required: true, permission: "dataset:edit", description: "The dataset." }),
    version: arg.int({ required: true, description: "The number of the version to go back to." }),
  }),
  returns: CORRECTED,
  resolve: ({ datasetId, version }, context) =>
    context.compute("revert", { datasetId, number: version, createdById: context.principal.userId }),
});
