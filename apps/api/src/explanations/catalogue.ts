import { builder } from "../graphql/builder";
import type { Context } from "../graphql/context";
import { defineDownload, takeTemporaryFile } from "../http/download";
import { loadAnswers } from "../runs/results";
import { loadRun, type RunRow, RunType, requireRunData } from "../runs/run";

const FILES = { all: "catalogue.csv", background: "background.csv" };
const VERSION_PARAMETER = "datasetVersionId";

async function isDeclustering(context: Context, run: RunRow): Promise<boolean> {
  return (await loadAnswers(context, run)).includes("decluster");
}

const catalogueUrl = defineDownload({
  collection: "catalogues",
  permission: "run:read",
  open: async ({ id, file, query }, context) => {
    const run = await loadRun(context, id);
    if (!(await isDeclustering(context, run)) || !Object.values(FILES).includes(file)) return undefined;
    const named = query.get(VERSION_PARAMETER);
    if (named !== null) await context.require("datasetVersion:read", named);
    const versionId = named ?? (await requireRunData(context, run)).id;
    const path = await context.compute("decluster", {
      runId: id,
      versionId,
      backgroundOnly: file === FILES.background,
    });
    const content = await takeTemporaryFile(path, context);
    return { name: `${run.name}-${file}`, contentType: "text/csv; charset=utf-8", content };
  },
});

builder.objectField(RunType, "catalogueUrl", (t) =>
  t.string({
    nullable: true,
    description:
      "If it answers `decluster`: where to get its events as CSV, each with its background probability and likeliest parent.",
    args: {
      datasetVersionId: t.arg.id({ permission: "datasetVersion:read", description: "By default, the run's own." }),
      backgroundOnly: t.arg.boolean({
        required: true,
        defaultValue: false,
        description: "Leave out the events that were more likely triggered.",
      }),
    },
    resolve: async (run, { datasetVersionId, backgroundOnly }, context) => {
      if (!(await isDeclustering(context, run))) return null;
      const url = catalogueUrl(context, run.id, backgroundOnly ? FILES.background : FILES.all);
      return datasetVersionId ? `${url}?${new URLSearchParams({ [VERSION_PARAMETER]: datasetVersionId })}` : url;
    },
  }),
);
