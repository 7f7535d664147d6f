import { parseReadOptions, type ReadOptions, type ReadReport } from "@aftershock/events";
import { FieldError, summaryOf } from "@aftershock/store";
import type { Context } from "../graphql/context";
import { defineMutation } from "../graphql/mutation";
import { loadDatasetRow } from "./dataset";
import { ImportType } from "./import";
import { ReadOptionsInput } from "./read-options";
import { replayImport, startImport } from "./start-import";

defineMutation("appendUpload", {
  description:
    "Starts to add an uploaded file to a dataset, as a new version. Events that are there already are skipped, and true ties kept.",
  args: (arg) => ({
    datasetId: arg.id({ required: true, permission: "dataset:edit", description: "The dataset." }),
    uploadId: arg.id({ required: true, permission: "upload:read", description: "From `POST /uploads`." }),
    options: arg({ type: ReadOptionsInput, description: "How to read it. By default, as the dataset's first file." }),
  }),
  returns: { import: { type: ImportType, description: "The import, which has only begun." } },
  replay: replayImport,
  resolve: async ({ datasetId, uploadId, options }, context, id) => {
    const { projectId } = await loadDatasetRow(context, datasetId);
    const request = { id, projectId, datasetId, uploadIds: [uploadId] };
    const started = await startImport(context, {
      ...request,
      options: await appendOptions(context, datasetId, options),
    });
    return { import: started.accepted };
  },
});

/** A short file may not show what a long one did, such as the order of its dates, so those findings carry over too. */
async function appendOptions({ db }: Context, datasetId: string, given: unknown): Promise<ReadOptions> {
  const first = await db.datasetVersion.findUniqueOrThrow({ where: { datasetId_number: { datasetId, number: 1 } } });
  const { start: _, end: __, ...inherited } = parseReadOptions(first.readOptions);
  const stated = parseReadOptions(given);
  const chosen = Object.keys(stated).length > 0 ? stated : inherited;
  if (inherited.clusterMarks || inherited.cut || chosen.clusterMarks || chosen.cut) {
    throw new FieldError(
      "datasetId",
      "Clustered marks and cut windows depend on the whole file, so they cannot be appended to. Import the joined file.",
    );
  }
  const { clock } = summaryOf(first);
  const { settings, columns } = (first.readReport ?? {}) as Partial<ReadReport>;
  return parseReadOptions({
    dateOrder: settings?.dateOrder,
    timezone: inherited.timezone,
    binMarks: inherited.binMarks,
    ...(columns && !columns.sequence && { sequence: "none" }),
    ...(clock.kind === "number" && { timeFormat: "number" }),
    ...chosen,
    ...(clock.kind === "date" && { timeUnit: clock.unit }),
    // Which marks are rare was settled by the first file.
    minMarkCount: undefined,
    maxMarks: undefined,
  });
}
