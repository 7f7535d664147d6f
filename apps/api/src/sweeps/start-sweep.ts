import { parseSplit } from "@aftershock/events";
import { resolveFitRequest } from "@aftershock/inference";
import { MOST_TRIALS, planTrials, type Search, type Trial } from "@aftershock/questions";
import { asJson, checkText, FieldError, reserveWork, summaryOf, TEXT_LIMITS } from "@aftershock/store";
import { loadDatasetRow } from "../datasets/dataset";
import { findVersion } from "../datasets/dataset-version";
import { builder } from "../graphql/builder";
import { given } from "../graphql/filters";
import { defineMutation } from "../graphql/mutation";
import { acceptEnds } from "../runs/accept-run";
import { endsArgs } from "../runs/ends-args";
import { DeviceType } from "../runs/status";
import { DIMENSION_FIELDS, StrategyType, SweepType } from "./sweep";

const CONCURRENCY = { usual: 4, most: 32 };

const DimensionInput = builder.inputType("SweepDimensionInput", {
  description: "An option to vary, over a list of values or over a range.",
  fields: (t) => ({
    name: t.string({ required: true, description: DIMENSION_FIELDS.name }),
    values: t.field({ type: ["JSON"], description: DIMENSION_FIELDS.values }),
    min: t.float({ description: DIMENSION_FIELDS.min }),
    max: t.float({ description: DIMENSION_FIELDS.max }),
    log: t.boolean({ description: DIMENSION_FIELDS.log }),
  }),
});

defineMutation("startSweep", {
  description: `Starts a search over a model's options and seeds, of at most ${MOST_TRIALS} trials. Each is checked first.`,
  args: (arg) => ({
    datasetId: arg.id({ required: true, permission: "dataset:use", description: "The dataset." }),
    version: arg.int({ description: "The number of its version. By default, the newest." }),
    projectId: arg.id({ permission: "project:edit", description: "The sweep's project. By default, the dataset's." }),
    name: arg.string({ description: "Its name." }),
    model: arg.string({ required: true, description: "A name from `models`." }),
    objective: arg.string({ description: "One of the model's objectives. By default, its first." }),
    options: arg({ type: "JSON", description: "The options that every trial shares." }),
    dimensions: arg({ type: [DimensionInput], description: "The options to vary." }),
    strategy: arg({ type: StrategyType, description: "By default a grid, or random if there is a range or `draws`." }),
    draws: arg.int({ description: "How many combinations a random search draws. By default 20." }),
    searchSeed: arg.int({ description: "For those draws. By default 0." }),
    seeds: arg.intList({ description: "Each combination is trained once with each. By default, only 0." }),
    concurrency: arg.int({ description: `The most trials at once. By default ${CONCURRENCY.usual}.` }),
    stopWeakAfter: arg.int({
      description:
        "From this epoch on, stop a trial whose validation score is below the others' median. By default, never.",
    }),
    split: arg.string({ description: "As for `startRun`." }),
    ...endsArgs(arg),
    device: arg({ type: DeviceType, description: "By default, `CPU`." }),
  }),
  returns: { sweep: { type: SweepType, description: "The sweep, with its trials queued." } },
  replay: async (id, { db }) => {
    const sweep = await db.sweep.findUnique({ where: { id } });
    return sweep && { sweep };
  },
  resolve: async ({ datasetId, model, ...optional }, context, id) => {
    const args = given(optional);
    const { objective, options = {}, concurrency = CONCURRENCY.usual, stopWeakAfter, split, device } = args;
    const dataset = await loadDatasetRow(context, datasetId);
    const projectId = args.projectId ?? dataset.projectId;
    await context.require("project:edit", projectId, "projectId");
    if (typeof options !== "object" || Array.isArray(options)) {
      throw new FieldError("options", "The options must be an object of names and values.");
    }
    if (concurrency < 1 || concurrency > CONCURRENCY.most) {
      throw new FieldError("concurrency", `The concurrency must be from 1 to ${CONCURRENCY.most}.`);
    }
    if (stopWeakAfter !== undefined && stopWeakAfter < 1) throw new FieldError("stopWeakAfter", "Epochs count from 1.");
    if (split !== undefined) parseSplit(split);

    const dimensions = (args.dimensions ?? []).map(({ name, ...rest }) => ({ name, ...given(rest) }));
    const isRandom = args.draws !== undefined || dimensions.some(({ values }) => !values);
    const { strategy = isRandom ? "random" : "grid", seeds = [0], draws, searchSeed } = args;
    const search: Search = { strategy, dimensions, seeds, draws, searchSeed };
    const version = await findVersion(context, dataset, args.version);
    const shared = { projectId, datasetVersionId: version.id, createdById: context.principal.userId };
    const ends = acceptEnds(args, version);
    const trials = planTrials(model, search).map((trial) => {
      const fit = resolveFitRequest(
        { model, objective, options: { ...options, ...trial.options }, seed: trial.seed },
        summaryOf(version),
      );
      return {
        ...shared,
        ...fit,
        ...ends,
        options: asJson(fit.options),
        datasetId,
        split,
        device,
        name: trialName(model, trial),
      };
    });

    const sweep = await context.write(async (db, record) => {
      await reserveWork(db, projectId);
      const name = checkText("name", args.name ?? shorten(`${model} sweep on ${dataset.name}`));
      const data = { ...shared, id, name, model: trials[0].model, search: asJson(search), concurrency, stopWeakAfter };
      const created = await db.sweep.create({ data: { ...data, trials: { createMany: { data: trials } } } });
      await record("sweep.started", created, { detail: `${trials.length} trials.` });
      return created;
    });
    context.services.engine.start({ kind: "sweep", id: sweep.id });
    return { sweep };
  },
});

function trialName(model: string, { options, seed }: Trial): string {
  const settings = Object.entries({ ...options, seed }).map(([name, value]) => `${name}=${value}`);
  return shorten([model, ...settings].join(" "));
}

function shorten(name: string): string {
  return [...name].slice(0, TEXT_LIMITS.name / 2).join("");
}
