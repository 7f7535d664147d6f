import { InputError } from "@aftershock/base";
import { parseReadOptions } from "@aftershock/events";
import type { TaskResult } from "../compute/tasks";
import { builder } from "../graphql/builder";
import { LIMITS } from "../limits";
import { EndsEvidenceType } from "./ends";
import { ReadOptionsInput } from "./read-options";

const PreviewType = builder.objectRef<TaskResult<"preview">>("Preview").implement({
  description: "How the head of a file reads.",
  fields: (t) => ({
    format: t.exposeString("format", { description: "Such as `CSV` or `GeoJSON`." }),
    header: t.exposeStringList("header", { description: "The names of all its columns." }),
    rows: t.field({
      type: t.listRef(t.listRef("String")),
      description: "Its first rows, as they stand in the file.",
      resolve: ({ rows }) => rows,
    }),
    columns: t.expose("columns", { type: "JSON", description: 'The column for each role: `{"time": "date", …}`.' }),
    settings: t.expose("settings", { type: "JSON", description: "The other choices, named as in `ReadOptions`." }),
    unused: t.exposeStringList("unused", { description: "The columns that hold something and were given no role." }),
    alternatives: t.expose("alternatives", {
      type: "JSON",
      description: "Other ways to read the file, each with the `ReadOptions` to add: `[{label, options}]`.",
    }),
    events: t.expose("events", {
      type: "JSON",
      description: "Its first events as read: `[{sequence, time, mark, x?, y?, magnitude?, attributes?}]`.",
    }),
    zone: t.exposeString("zone", { nullable: true, description: "The zone of the data's calendar, if they have one." }),
    ends: t.expose("ends", {
      type: EndsEvidenceType,
      nullable: true,
      description: "Set if its first sequences plainly end.",
    }),
    warnings: t.exposeStringList("warnings", { description: "What the reader noticed." }),
    problem: t.exposeString("problem", { nullable: true, description: "What would stop an import, if anything." }),
  }),
});

builder.queryField("previewUpload", (t) =>
  t.field({
    type: PreviewType,
    description: "Reads the head of an uploaded file, so that the options can be corrected before it is imported.",
    args: {
      id: t.arg.id({ required: true, permission: "upload:read", description: "From `POST /uploads`." }),
      otherIds: t.arg.idList({ permission: "upload:read", description: "The uploads that will be imported with it." }),
      options: t.arg({ type: ReadOptionsInput, description: "How to read it." }),
      datasetId: t.arg.id({
        permission: "dataset:edit",
        description: "Read it as `appendUpload` would for this dataset.",
      }),
    },
    resolve: (_, { id, otherIds, options, datasetId }, context) => {
      const ids = [...new Set([id, ...(otherIds ?? [])])];
      if (ids.length > (datasetId ? 1 : LIMITS.importedFiles)) {
        throw new InputError(
          `An import takes up to ${LIMITS.importedFiles} files, and an append one. Send a zip of them.`,
        );
      }
      return context.compute("preview", { ids, datasetId: datasetId ?? undefined, options: parseReadOptions(options) });
    },
  }),
);
