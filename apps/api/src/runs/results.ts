import { csvText } from "@aftershock/base";
import { answersOfFit, type FitSummary } from "@aftershock/inference";
import type { Answer } from "@aftershock/process";
import { memberOf } from "@aftershock/questions/fields";
import { fitResult } from "@aftershock/questions/fit/schema";
import { fitViews } from "@aftershock/questions/fit/views";
import { builder } from "../graphql/builder";
import type { Context } from "../graphql/context";
import { rowLoader } from "../graphql/loaders";
import { defineDownload } from "../http/download";
import { resultTypeOf } from "../questions/result-types";
import { loadRun, type RunRow, RunType } from "./run";

const loadReport = rowLoader((db, where) => db.run.findMany({ where, select: { id: true, report: true } }));

/** Everything that a run's fit found, or undefined unless it has succeeded. */
export async function loadFitSummary(context: Context, run: RunRow): Promise<FitSummary | undefined> {
  if (run.status !== "SUCCEEDED") return undefined;
  return ((await loadReport(context, run.id)).report as FitSummary | null) ?? undefined;
}

const runUrl = defineDownload({
  collection: "runs",
  permission: "run:read",
  open: async ({ id, file }, context) => {
    const run = await loadRun(context, id);
    const name = `${run.name}-${file}`;
    if (file === "model.safetensors") {
      const model = await context.db.modelFile.findUnique({ where: { runId: id } });
      return model ? { name, contentType: "application/octet-stream", content: model.bytes } : undefined;
    }
    if (file === "epochs.csv") {
      const epochs = await context.db.epoch.findMany({ where: { runId: id }, orderBy: { step: "asc" } });
      const header = ["step", "epoch", "stage", "loss", "validationLogLikelihood"] as const;
      const rows = epochs.map((epoch) => header.map((column) => epoch[column]));
      return { name, contentType: "text/csv; charset=utf-8", content: csvText([[...header], ...rows]) };
    }
    const summary = file === "report.json" && (await loadFitSummary(context, run));
    return summary ? { name, contentType: "application/json", content: JSON.stringify(summary, null, 2) } : undefined;
  },
});

/** Reads one member of the report, whose other members may be far larger. */
function fromSummary<Key extends keyof FitSummary>(key: Key) {
  const load = rowLoader<{ id: string; value: FitSummary[Key] | null }>(
    (db, { id }) => db.$queryRaw`SELECT id, report -> ${key} AS value FROM "Run" WHERE id = ANY(${id.in})`,
  );
  return async (run: RunRow, _: object, context: Context) =>
    run.status === "SUCCEEDED" ? (await load(context, run.id)).value : null;
}

const loadCandidates = fromSummary("candidates");

/** What a run's fitted model can answer. For an automatic choice, that depends on what it chose. */
export async function loadAnswers(context: Context, run: RunRow): Promise<Answer[]> {
  if (run.status !== "SUCCEEDED") return [];
  return answersOfFit({ model: run.model, candidates: (await loadCandidates(run, {}, context)) ?? undefined });
}

function urlOnSuccess(file: string) {
  return (run: RunRow, _: object, context: Context) =>
    run.status === "SUCCEEDED" ? runUrl(context, run.id, file) : null;
}

/** The members of a fit's result that are also fields of its run. */
const REPORTED = ["marks", "trainedUntil", "parameters", "baseline", "gain", "diagnostics", "candidates"] as const;
const reportedFields = REPORTED.map((name) => {
  const member = fitResult.shape[name];
  return { name, type: resultTypeOf(member), description: memberOf(member).description };
});

builder.objectFields(RunType, (t) => ({
  answers: t.stringList({
    description:
      "What its fitted model can answer, as in `Model.answers`; for `auto`, by what it chose. " +
      "It is empty until the run succeeds, and while the server lacks the model's plug-in.",
    resolve: (run, _, context) => loadAnswers(context, run),
  }),
  ...Object.fromEntries(
    reportedFields.map(({ name, type, description }) => [
      name,
      t.field({ type, nullable: true, description, resolve: fromSummary(name) as () => never }),
    ]),
  ),
  views: t.field({
    type: "JSON",
    nullable: true,
    description: "The sentences and tables of `report` as data, once it has succeeded.",
    resolve: async (run, _, context) => {
      const summary = await loadFitSummary(context, run);
      return summary && fitViews(summary);
    },
  }),
  report: t.field({
    type: "JSON",
    nullable: true,
    description: "Everything that the fit found, in the shape that `aftershock fit --json` prints.",
    resolve: (run, _, context) => loadFitSummary(context, run),
  }),
  modelUrl: t.string({
    nullable: true,
    description: "Where to get its model file, which the command line and the library read.",
    resolve: urlOnSuccess("model.safetensors"),
  }),
  reportUrl: t.string({ nullable: true, description: "Where to get `report`.", resolve: urlOnSuccess("report.json") }),
  epochsUrl: t.string({
    description: "Where to get its learning curve as CSV.",
    resolve: ({ id }, _, context) => runUrl(context, id, "epochs.csv"),
  }),
}));
