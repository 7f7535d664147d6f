import type { Import, ImportStatus } from "@aftershock/store";
import { builder } from "../graphql/builder";
import { rowLoader } from "../graphql/loaders";
import { watch } from "../graphql/watch";
import { DatasetType, loadDatasetRow } from "./dataset";
import { DatasetVersionType, loadVersion } from "./dataset-version";

const loadImport = rowLoader((db, where) => db.import.findMany({ where }));

const ImportStatusType = builder.enumType("ImportStatus", {
  description: "How an import stands.",
  values: {
    RUNNING: { value: "RUNNING" as ImportStatus, description: "The files are being read." },
    SUCCEEDED: { value: "SUCCEEDED" as ImportStatus, description: "The events are stored." },
    FAILED: { value: "FAILED" as ImportStatus, description: "Nothing was stored. The uploads can be tried again." },
  },
});

export const ImportType = builder.objectRef<Import>("Import").implement({
  description: "The reading of uploaded files into a new dataset or a new version. It is kept for a week.",
  fields: (t) => ({
    id: t.exposeID("id", { description: "Its id." }),
    status: t.expose("status", { type: ImportStatusType, description: "How it stands." }),
    progress: t.exposeFloat("progress", { description: "From 0 to 1." }),
    error: t.exposeString("error", { nullable: true, description: "Why it failed: what, where, and what to do." }),
    errorField: t.exposeString("errorField", {
      nullable: true,
      description: "The argument at fault, if it is one, such as `allowDistant`.",
    }),
    warnings: t.exposeStringList("warnings", { description: "What the reader noticed, even if no version was made." }),
    revisedEvents: t.exposeInt("revisedEvents", {
      nullable: true,
      description: "The events that replaced one with the same id.",
    }),
    addedEvents: t.exposeInt("addedEvents", { nullable: true, description: "The events that it stored." }),
    skippedEvents: t.exposeInt("skippedEvents", { nullable: true, description: "Those that were there already." }),
    version: t.field({
      type: DatasetVersionType,
      nullable: true,
      description: "The version that it made, or the newest one if it changed nothing.",
      resolve: ({ datasetVersionId: id }, _, context) => (id ? loadVersion(context, id) : null),
    }),
    dataset: t.field({
      type: DatasetType,
      nullable: true,
      description: "The dataset, once it has succeeded.",
      resolve: async ({ datasetVersionId: id }, _, context) =>
        id ? loadDatasetRow(context, (await loadVersion(context, id)).datasetId) : null,
    }),
  }),
});

builder.queryField("import", (t) =>
  t.field({
    type: ImportType,
    description: "An import.",
    args: { id: t.arg.id({ required: true, permission: "import:read", description: "The import." }) },
    resolve: (_, { id }, context) => loadImport(context, id),
  }),
);

builder.subscriptionField("importUpdated", (t) =>
  t.field({
    type: ImportType,
    description: "An import as it stands now, and after each change until it ends.",
    args: { id: t.arg.id({ required: true, permission: "import:read", description: "The import." }) },
    subscribe: (_, { id }, context) =>
      watch(
        context,
        id,
        () => context.db.import.findUniqueOrThrow({ where: { id } }),
        ({ status }) => status !== "RUNNING",
      ),
    resolve: (event) => event,
  }),
);
