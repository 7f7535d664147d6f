import { resolveFitRequest } from "@aftershock/inference";
import { findQuestion, parseInput, placeOnClock } from "@aftershock/questions";
import {
  asJson,
  checkText,
  checkTiming,
  type Database,
  type Device,
  FieldError,
  OF_ANOTHER_DATASET,
  Prisma,
  type Refresh,
  type Retrain,
  type Schedule,
  summaryOf,
  tasksOf,
} from "@aftershock/store";
import type { ArgBuilder, ArgumentRef } from "@pothos/core";
import { builder, type Types } from "../graphql/builder";
import { given } from "../graphql/filters";
import { createNamedModel } from "../named-models/create-named-model";
import { DeviceType } from "../runs/status";
import { PromotionType, RETRAIN_FIELDS } from "./schedule";

const RETRAIN_DEFAULTS = {
  device: "CPU" as Device,
  warmStart: false,
  refit: false,
  holdoutShare: 0.3,
  minimumNewEvents: 20,
  minimumGain: 0,
};

const RetrainInput = builder.inputType("RetrainInput", {
  description: "How to retrain. With no `model`, it takes the model and options of the named model's current version.",
  fields: (t) => ({
    model: t.string({ description: RETRAIN_FIELDS.model }),
    objective: t.string({ description: RETRAIN_FIELDS.objective }),
    options: t.field({ type: "JSON", description: RETRAIN_FIELDS.options }),
    seed: t.int({ description: RETRAIN_FIELDS.seed }),
    device: t.field({ type: DeviceType, description: RETRAIN_FIELDS.device }),
    warmStart: t.boolean({ description: RETRAIN_FIELDS.warmStart }),
    refit: t.boolean({ description: RETRAIN_FIELDS.refit }),
    holdoutShare: t.float({
      description: `${RETRAIN_FIELDS.holdoutShare} By default ${RETRAIN_DEFAULTS.holdoutShare}.`,
    }),
    minimumNewEvents: t.int({
      description: `${RETRAIN_FIELDS.minimumNewEvents} By default ${RETRAIN_DEFAULTS.minimumNewEvents}.`,
    }),
    minimumGain: t.float({ description: `${RETRAIN_FIELDS.minimumGain} By default 0.` }),
    promoteBy: t.field({
      type: PromotionType,
      description: `${RETRAIN_FIELDS.promoteBy} By default their likelihoods.`,
    }),
    backtestHorizon: t.float({ description: RETRAIN_FIELDS.backtestHorizon }),
  }),
});

/** What can be set when a schedule is created or changed. Null switches a task off. */
export interface Settings {
  name?: string | null;
  cron?: string | null;
  intervalSeconds?: number | null;
  timeZone?: string | null;
  paused?: boolean | null;
  namedModelId?: string | null;
  retrain?: typeof RetrainInput.$inferInput | null;
  forecast?: unknown;
  changePoints?: unknown;
}

export function settingArgs(arg: ArgBuilder<Types>): {
  [Name in keyof Required<Settings>]: ArgumentRef<Types, Settings[Name]>;
} {
  return {
    name: arg.string({ description: "Its name. By default, its dataset's." }),
    cron: arg.string({ description: "Minute, hour, day, month and weekday, such as `0 3 * * MON`." }),
    intervalSeconds: arg.int({ description: "In place of `cron`: how often to fire." }),
    timeZone: arg.string({ description: "The zone in which `cron` is read, such as `Europe/Paris`. By default UTC." }),
    paused: arg.boolean({ description: "A paused schedule fires only when asked to." }),
    namedModelId: arg.id({
      permission: "namedModel:edit",
      description:
        "The named model to retrain and to forecast with. Retraining with none makes one of the schedule's name.",
    }),
    retrain: arg({ type: RetrainInput, description: "Train a candidate at each firing." }),
    forecast: arg({
      type: "JSON",
      description:
        'Forecast from the time of each firing, with arguments of `startForecast`: `{"horizon": 7}`. It needs no named model.',
    }),
    changePoints: arg({
      type: "JSON",
      description: "Refresh a change-point search, with its arguments. `{}` takes the defaults.",
    }),
  };
}

type Standing = Pick<
  Schedule,
  | "projectId"
  | "datasetId"
  | "name"
  | "cron"
  | "intervalSeconds"
  | "timeZone"
  | "paused"
  | "namedModelId"
  | "retrain"
  | "refresh"
>;

/** Merges `settings` into a schedule's current ones, checks them, and returns the columns. Call it in a transaction. */
export async function applySettings(
  db: Database,
  standing: Standing,
  settings: Settings,
): Promise<Prisma.ScheduleCreateManyInput> {
  const { projectId, datasetId } = standing;
  const {
    name = standing.name,
    timeZone = standing.timeZone,
    paused = standing.paused,
    cron,
    intervalSeconds,
  } = given(settings);
  const period =
    cron === undefined && intervalSeconds === undefined
      ? standing
      : { cron: cron ?? null, intervalSeconds: intervalSeconds ?? null };
  const timing = checkTiming({ cron: period.cron, intervalSeconds: period.intervalSeconds, timeZone });
  let namedModelId = settings.namedModelId ?? standing.namedModelId;
  if (namedModelId && (await db.namedModel.count({ where: { id: namedModelId, projectId } })) === 0) {
    throw new FieldError("namedModelId", "The named model must lie in the schedule's own project.");
  }

  const tasks = tasksOf(standing);
  const retrain =
    settings.retrain === undefined
      ? tasks.retrain
      : settings.retrain && (await resolveRetrain(db, settings.retrain, datasetId, namedModelId));
  const refresh = [
    ...resolveRefresh("forecast", "forecast", await onClock(db, datasetId, settings.forecast), tasks.refresh),
    ...resolveRefresh("changePoints", "changepoints", settings.changePoints, tasks.refresh),
  ];
  if (!retrain && refresh.length === 0) {
    throw new FieldError(
      "retrain",
      "Give the schedule something to do: retrain, forecast or search for change points.",
    );
  }
  if (retrain && namedModelId && (settings.retrain || namedModelId !== standing.namedModelId)) {
    const where = { modelVersions: { some: { currentOf: { id: namedModelId } } }, datasetId: { not: datasetId } };
    if (await db.run.count({ where })) throw new FieldError("namedModelId", OF_ANOTHER_DATASET);
  }
  if (retrain) namedModelId ??= (await createNamedModel(db, { projectId, name })).id;
  const json = { retrain: retrain ? asJson(retrain) : Prisma.DbNull, refresh: asJson(refresh) };
  return { projectId, datasetId, name: checkText("name", name), paused, namedModelId, ...timing, ...json };
}

async function resolveRetrain(
  db: Database,
  input: NonNullable<Settings["retrain"]>,
  datasetId: string,
  namedModelId: string | null,
): Promise<Retrain> {
  const { model, objective, options, seed, ...policy } = { ...RETRAIN_DEFAULTS, ...given(input) };
  if (!(policy.holdoutShare >= 0.05 && policy.holdoutShare <= 0.9))
    throw new FieldError("retrain", "holdoutShare must be from 0.05 to 0.9.");
  if (policy.minimumNewEvents < 4) throw new FieldError("retrain", "minimumNewEvents must be at least 4.");
  if (policy.minimumGain < 0)
    throw new FieldError("retrain", "minimumGain must not be negative: only a better model is promoted.");
  if (policy.promoteBy === "BACKTEST") checkBacktest(policy);
  if (options !== undefined && (typeof options !== "object" || Array.isArray(options))) {
    throw new FieldError("retrain", "options must be an object of names and values.");
  }
  const where = { modelVersions: { some: { currentOf: { id: namedModelId ?? "" } } } };
  const current = model === undefined ? await db.run.findFirst({ where, omit: { report: true } }) : null;
  const request = {
    model: model ?? current?.model,
    objective: objective ?? current?.objective,
    options: { ...(current?.options as object), ...options },
    seed,
  };
  const version = await db.datasetVersion.findFirstOrThrow({ where: { datasetId }, orderBy: { number: "desc" } });
  return { ...resolveFitRequest(request, summaryOf(version)), ...policy };
}

/** A forecast's lengths may be text such as "36h". To stand at "now" is what it does anyway, at each firing. */
async function onClock(db: Database, datasetId: string, input: unknown): Promise<unknown> {
  if (typeof input !== "object" || input === null || Array.isArray(input)) return input;
  const { at, ...rest } = input as Record<string, unknown>;
  const version = await db.datasetVersion.findFirstOrThrow({ where: { datasetId }, orderBy: { number: "desc" } });
  return placeOnClock(findQuestion("forecast"), at === "now" ? rest : input, summaryOf(version).clock);
}

function checkBacktest({
  refit,
  minimumGain,
  backtestHorizon,
}: Pick<Retrain, "refit" | "minimumGain" | "backtestHorizon">): void {
  if (refit) {
    throw new FieldError(
      "retrain",
      "A refitted candidate has seen the held-out events, so it cannot be backtested on them. Leave out refit, or promote by likelihood.",
    );
  }
  if (minimumGain >= 1) throw new FieldError("retrain", "In a backtest, minimumGain is a share of the loss, below 1.");
  if (backtestHorizon !== undefined && backtestHorizon <= 0)
    throw new FieldError("retrain", "backtestHorizon must be positive.");
}

function resolveRefresh(field: string, kind: string, input: unknown, standing: Refresh[]): Refresh[] {
  if (input === undefined) return standing.filter((job) => job.kind === kind);
  if (input === null) return [];
  if (typeof input !== "object" || Array.isArray(input))
    throw new FieldError(field, `${field} must be an object of names and values.`);
  return [{ kind, input: parseInput(findQuestion(kind), input) }];
}
