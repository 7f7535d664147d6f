import { csvText } from "@aftershock/base";
import { answersOfFit, type Candidate, type FitSummary } from "@aftershock/inference";
import type { Answer } from "@aftershock/process";
import { builder } from "../graphql/builder";
import type { Context } from "../graphql/context";
import { rowLoader } from "../graphql/loaders";
import { defineDownload } from "../http/download";
import { DiagnosticsType } from "./diagnostics";
import { ComparisonType, HeldOutMetricsType, heldOutOf } from "./metrics";
import { loadRun, type RunRow, RunType } from "./run";

const loadReport = rowLoader((db, where) => db.run.findMany({ where, select: { id: true, report: true } }));

/** Everything that a run's fit found, or undefined unless it has succeeded. */
export async function loadFitSummary(context: Context, run: RunRow): Promise<FitSummary | undefined> {
  if (run.status !== "SUCCEEDED") return undefined;
  return ((await loadReport(context, run.id)).report as FitSummary | null) ?? undefined;
}

const CandidateType = builder.objectRef<Candidate>("Candidate").implement({
  description: "One model that `auto` tried.",
  fields: (t) => ({
    model: t.exposeString("model", { description: "Its name." }),
    options: t.expose("options", { type: "JSON", description: "Its options." }),
    seed: t.exposeFloat("seed", { description: "Its seed." }),
    outcome: t.exposeString("outcome", { description: "`chosen`, `finished`, `dropped`, `skipped` or `failed`." }),
    validationLogLikelihood: t.exposeFloat("validationLogLikelihood", {
      nullable: true,
      description: "Of times and marks, in nats per event.",
    }),
    validationSpaceLogLikelihood: t.exposeFloat("validationSpaceLogLikelihood", {
      nullable: true,
      description: "Of positions, in nats per event.",
    }),
    weight: t.exposeFloat("weight", { description: "Its share of the resulting mixture." }),
    epochs: t.exposeInt("epochs", { description: "How many epochs it was given." }),
    seconds: t.exposeFloat("seconds", { description: "How long it was given." }),
    note: t.exposeString("note", { nullable: true, description: "Why it ended as it did." }),
  }),
});

const HeldOutComparisonType = heldOutOf(ComparisonType);
const HeldOutDiagnosticsType = heldOutOf(DiagnosticsType);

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

builder.objectFields(RunType, (t) => ({
  answers: t.stringList({
    description:
      "What its fitted model can answer, as in `Model.answers`; for `auto`, by what it chose. " +
      "It is empty until the run succeeds, and while the server lacks the model's plug-in.",
    resolve: (run, _, context) => loadAnswers(context, run),
  }),
  marks: t.stringList({
    nullable: true,
    description: "The model's marks, in the order that `parameters` follow.",
    resolve: fromSummary("marks"),
  }),
  trainedUntil: t.field({
    type: "EventTime",
    nullable: true,
    description: "The end of the events that its model learned from. Runs of release 0.1.0 do not say.",
    resolve: fromSummary("trainedUntil"),
  }),
  parameters: t.field({
    type: "JSON",
    nullable: true,
    description: "Parameters that a person can read. For `hawkes`: `{baseline, branching, decay}`.",
    resolve: fromSummary("parameters"),
  }),
  baseline: t.field({
    type: HeldOutMetricsType,
    nullable: true,
    description: "The scores of a Poisson process, fitted and scored on the same events.",
    resolve: fromSummary("baseline"),
  }),
  gain: t.field({
    type: HeldOutComparisonType,
    nullable: true,
    description: "The paired test of the model, as first, against that baseline.",
    resolve: fromSummary("gain"),
  }),
  diagnostics: t.field({
    type: HeldOutDiagnosticsType,
    nullable: true,
    description: "Checks of the fit.",
    resolve: fromSummary("diagnostics"),
  }),
  candidates: t.field({
    type: [CandidateType],
    nullable: true,
    description: "What `auto` tried.",
    resolve: loadCandidates,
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
