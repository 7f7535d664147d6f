import { OUTPUT_FORMATS } from "@aftershock/events";
import { readUpload, type Upload } from "@aftershock/store";
import { builder } from "../graphql/builder";
import { groupLoader } from "../graphql/loaders";
import { defineDownload, takeTemporaryFile } from "../http/download";
import { loadDatasetRow } from "./dataset";
import { DatasetVersionType, loadVersion } from "./dataset-version";

type Format = keyof typeof OUTPUT_FORMATS;

const FILES: Record<Format, string> = { csv: "events.csv", easytpp: "events.jsonl", parquet: "events.parquet" };

/** The Python client of 0.1.0 takes a column of the CSV that it does not know for numbers, so ids must be asked for. */
const CSV_WITH_IDS = "events-with-ids.csv";

const versionUrl = defineDownload({
  collection: "dataset-versions",
  permission: "datasetVersion:read",
  open: async ({ id, file }, context) => {
    const format =
      file === CSV_WITH_IDS ? "csv" : (Object.keys(FILES) as Format[]).find((each) => FILES[each] === file);
    if (!format) return undefined;
    const { datasetId, number } = await loadVersion(context, id);
    const { name } = await loadDatasetRow(context, datasetId);
    const path = await context.compute("export", { versionId: id, format, hasIds: file !== FILES.csv });
    const content = await takeTemporaryFile(path, context);
    return {
      name: FILES[format].replace("events", () => `${name}-v${number}`),
      contentType: OUTPUT_FORMATS[format].mediaType,
      content,
    };
  },
});

const uploadUrl = defineDownload({
  collection: "uploads",
  permission: "upload:read",
  open: async ({ id, file }, { db, services }) => {
    if (file !== "original") return undefined;
    const { name } = await db.upload.findUniqueOrThrow({ where: { id } });
    return { name, contentType: "application/octet-stream", content: readUpload(services.store, id) };
  },
});

const ExportFormatType = builder.enumType("ExportFormat", {
  description: "A file format for events. Each reads back as the same events.",
  values: {
    CSV: {
      value: "csv" as Format,
      description:
        "With the columns `sequence,time,mark,x,y,magnitude`, as present, and for degrees `longitude,latitude`.",
    },
    EASYTPP: { value: "easytpp" as Format, description: "EasyTPP's JSON lines, one sequence a line." },
    PARQUET: { value: "parquet" as Format, description: "Parquet, with the columns of the CSV." },
  },
});

const UploadType = builder.objectRef<Upload>("Upload").implement({
  description: "A file as it was sent.",
  fields: (t) => ({
    id: t.exposeID("id", { description: "Its id." }),
    name: t.exposeString("name", { description: "Its name." }),
    size: t.float({ description: "In bytes.", resolve: ({ size }) => size ?? 0 }),
    downloadUrl: t.string({
      description: "Where to get it, with the same credentials.",
      resolve: ({ id }, _, context) => uploadUrl(context, id, "original"),
    }),
  }),
});

const loadUploads = groupLoader(
  (db, ids) => db.datasetVersion.findMany({ where: { id: { in: ids } }, select: { id: true, uploads: true } }),
  (version) => version.id,
);

builder.objectFields(DatasetVersionType, (t) => ({
  downloadUrl: t.string({
    description: "Where to get all its events, with the same credentials.",
    args: {
      format: t.arg({ type: ExportFormatType, required: true, defaultValue: "csv", description: "The format." }),
      ids: t.arg.boolean({ description: "Add the column `event_id` to a CSV file. The other formats always have it." }),
    },
    resolve: ({ id }, { format, ids }, context) =>
      versionUrl(context, id, ids && format === "csv" ? CSV_WITH_IDS : FILES[format]),
  }),
  uploads: t.field({
    type: [UploadType],
    description: "The files that it was read from. They may hold more than events, so only its own team sees them.",
    resolve: async ({ id }, _, context) => {
      const [{ uploads }] = await loadUploads(context, id);
      return uploads.length > 0 && (await context.may("project:read", uploads[0].projectId)) ? uploads : [];
    },
  }),
}));
