import type { OptionDescription } from "@aftershock/base";
import { DEFAULT_MODEL, METRICS, type MetricDescription } from "@aftershock/inference";
import {
  describeModel,
  describeObjectives,
  type ModelDefinition,
  type ModelDescription,
  modelRegistry,
  type ObjectiveDescription,
} from "@aftershock/process";
import { builder } from "../graphql/builder";

export const OptionType = builder.objectRef<OptionDescription>("Option").implement({
  description: "One option of a model or the like, with what a form needs.",
  fields: (t) => ({
    name: t.exposeString("name", { description: "Its key in `options`." }),
    description: t.exposeString("description", { description: "What it does." }),
    type: t.exposeString("type", { description: "`integer`, `number`, `boolean`, `choice`, `text` or `json`." }),
    default: t.expose("default", { type: "JSON", nullable: true, description: "Its value unless one is given." }),
    minimum: t.exposeFloat("minimum", { nullable: true, description: "Its lower bound." }),
    maximum: t.exposeFloat("maximum", { nullable: true, description: "Its upper bound." }),
    choices: t.exposeStringList("choices", { nullable: true, description: "The values of a choice." }),
  }),
});

const ModelType = builder.objectRef<ModelDescription>("Model").implement({
  description: "A kind of model that a run can fit.",
  fields: (t) => ({
    name: t.exposeString("name", { description: "What `startRun` takes as `model`." }),
    title: t.exposeString("title", { description: "Its full name." }),
    summary: t.exposeString("summary", { description: "What it is good for." }),
    isDefault: t.boolean({
      description: "Whether it is used if none is named.",
      resolve: (m) => m.name === DEFAULT_MODEL,
    }),
    objectives: t.exposeStringList("objectives", {
      description: "What it can be trained by. The first is the default.",
    }),
    answers: t.exposeStringList("answers", {
      description:
        "What it can answer: `predict`, `forecast`, `explain`, `parameters`, `space`, `denoise`, `decluster`.",
    }),
    neural: t.exposeBoolean("neural", { description: "Whether it is a neural network." }),
    readsCovariates: t.boolean({
      description: "Whether it reads covariates.",
      resolve: (model) => model.readsCovariates ?? false,
    }),
    readsAttributes: t.boolean({
      description: "Whether it reads attributes.",
      resolve: (model) => model.readsAttributes ?? false,
    }),
    needsPositions: t.exposeBoolean("needsPositions", { description: "Whether it takes only events with positions." }),
    options: t.expose("options", { type: [OptionType], description: "Its options." }),
  }),
});

const ObjectiveType = builder.objectRef<ObjectiveDescription>("Objective").implement({
  description: "What training minimises.",
  fields: (t) => ({
    name: t.exposeString("name", { description: "What `startRun` takes as `objective`." }),
    title: t.exposeString("title", { description: "Its full name." }),
    summary: t.exposeString("summary", { description: "When to use it." }),
  }),
});

export const MetricType = builder.objectRef<MetricDescription>("Metric").implement({
  description: "A way of scoring a model.",
  fields: (t) => ({
    name: t.exposeString("name", { description: "Its field in `Metrics`, and what `leaderboard` takes." }),
    title: t.exposeString("title", { description: "Its full name." }),
    unit: t.exposeString("unit", { description: "Its unit. `time` and `space` stand for the data's own." }),
    higherIsBetter: t.boolean({ description: "Which way it ranks.", resolve: ({ better }) => better === "higher" }),
  }),
});

const descriptions = new WeakMap<ModelDefinition, ModelDescription>();

function describedOnce(definition: ModelDefinition): ModelDescription {
  const description = descriptions.get(definition) ?? describeModel(definition);
  descriptions.set(definition, description);
  return description;
}

builder.queryFields((t) => ({
  models: t.field({
    type: [ModelType],
    access: "public",
    description: "The models that this server can fit.",
    resolve: () => modelRegistry.all().map(describedOnce),
  }),
  objectives: t.field({
    type: [ObjectiveType],
    access: "public",
    description: "The objectives.",
    resolve: () => describeObjectives(),
  }),
  metrics: t.field({ type: [MetricType], access: "public", description: "The metrics.", resolve: () => METRICS }),
}));
