import { parseReadOptions } from "@aftershock/events";
import { checkLabels, labelArgs } from "../collaboration/labels";
import { defineMutation } from "../graphql/mutation";
import { ImportType } from "./import";
import { ReadOptionsInput } from "./read-options";
import { contentOf, replayImport, startImport } from "./start-import";

defineMutation("importDataset", {
  description:
    "Starts to read uploaded files into a new dataset, by default named after the first. See `importUpdated`.",
  args: (arg) => ({
    projectId: arg.id({ required: true, permission: "project:edit", description: "The project." }),
    uploadIds: arg.idList({
      required: true,
      permission: "upload:read",
      description: "From `POST /uploads`: one file, up to 1,000 with one header, or those named train, dev and test.",
    }),
    options: arg({ type: ReadOptionsInput, description: "How to read them." }),
    ...labelArgs(arg),
  }),
  returns: { import: { type: ImportType, description: "The import, which has only begun." } },
  fingerprint: async (request, context) => ({
    ...request,
    uploadIds: await Promise.all(request.uploadIds.map((id) => contentOf(id, context))),
  }),
  replay: replayImport,
  resolve: async ({ projectId, uploadIds, options, ...labels }, context, id) => {
    const request = { id, projectId, uploadIds, options: parseReadOptions(options), labels: checkLabels(labels) };
    return { import: (await startImport(context, request)).accepted };
  },
});
