import { parseReadOptions } from "@aftershock/events";
import { defineMutation } from "../graphql/mutation";
import { appendChoiceArgs, appendChoices } from "./append-choices";
import { loadDatasetRow } from "./dataset";
import { ImportType } from "./import";
import { ReadOptionsInput } from "./read-options";
import { contentOf, replayImport, startImport } from "./start-import";

defineMutation("appendUpload", {
  description:
    "Starts to add an uploaded file to a dataset, as a new version. Events that are there already are skipped or, by their ids, revised. True ties are kept.",
  args: (arg) => ({
    datasetId: arg.id({ required: true, permission: "dataset:edit", description: "The dataset." }),
    uploadId: arg.id({ required: true, permission: "upload:read", description: "From `POST /uploads`." }),
    options: arg({ type: ReadOptionsInput, description: "Where to read it otherwise than the dataset's first file." }),
    ...appendChoiceArgs(arg),
  }),
  returns: { import: { type: ImportType, description: "The import, which has only begun." } },
  fingerprint: async ({ allowDistant: _, ...request }, context) => ({
    ...request,
    uploadId: await contentOf(request.uploadId, context),
  }),
  replay: replayImport,
  resolve: async ({ datasetId, uploadId, options, ...choices }, context, id) => {
    const { projectId } = await loadDatasetRow(context, datasetId);
    const request = { id, projectId, datasetId, uploadIds: [uploadId], options: parseReadOptions(options) };
    return { import: (await startImport(context, { ...request, ...appendChoices(choices) })).accepted };
  },
});
