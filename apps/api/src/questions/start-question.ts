import { InputError } from "@aftershock/base";
import { findQuestion, QUESTION_RUNS, type QuestionRun } from "@aftershock/questions";
import type { ArgBuilder, InputFieldMap } from "@pothos/core";
import type { Types } from "../graphql/builder";
import type { Context } from "../graphql/context";
import { jobResultField } from "../jobs/job";
import { defineJobMutation, type NewJob, onRun } from "../jobs/job-mutation";
import { datasetArgs, onDataset } from "../jobs/on-dataset";
import { acceptInput, onModelAlone } from "./accept-question";
import { namingArguments } from "./answer";
import { argumentsOf } from "./arguments";
import { fieldNamesOf } from "./field-names";
import { checkGivenFit } from "./own-fit";
import { RELEASED_DEFAULTS, RELEASED_SCALARS } from "./released";
import { resultTypeOf } from "./result-types";

type Values = Record<string, unknown>;
type Sources = Omit<NewJob, "input" | "kind"> & { datasetVersionId: string };

/** What a job works on. `accept` takes its own arguments, and returns the rest. */
interface Target {
  models: number;
  args(arg: ArgBuilder<Types>): InputFieldMap;
  accept(args: Values, context: Context): Promise<[Sources, Values]>;
}

const ON_RUN: Target = {
  models: 1,
  args: (arg) => ({
    runId: arg.id({ required: true, permission: "run:edit", description: "The run whose model to use." }),
    datasetVersionId: arg.id({
      permission: "datasetVersion:use",
      description: "The events. By default, the run's data.",
    }),
  }),
  accept: async ({ runId, datasetVersionId, ...rest }, context) => [
    await onRun(context, runId as string, datasetVersionId as string | null),
    rest,
  ],
};

const ON_DATASET: Target = {
  models: 0,
  args: datasetArgs,
  accept: async ({ datasetId, version, projectId, ...rest }, context) => [
    await onDataset(context, { datasetId, version, projectId } as Parameters<typeof onDataset>[1]),
    rest,
  ],
};

async function acceptJob(context: Context, question: QuestionRun, given: unknown, job: Sources): Promise<NewJob> {
  const input = await acceptInput(context, question, given, { ...job, models: job.runId ? 1 : 0 });
  await checkGivenFit(context, question, input, job);
  return { ...job, kind: question, input };
}

/** A mutation with an argument for each member of one question's input. */
function defineTypedMutation(name: string, question: QuestionRun, target: Target): void {
  const inputArguments = argumentsOf(question, RELEASED_SCALARS[name]);
  const defaults = RELEASED_DEFAULTS[name];
  const waits = target.models > 0 && !question.fitRequest ? " If the run is still training, the job waits for it." : "";
  defineJobMutation(name, {
    description: `Starts a job to ${question.summary}.${waits}${defaults?.note ?? ""}`,
    args: (arg) => ({ ...target.args(arg), ...inputArguments(arg) }),
    accept: async (args, context) => {
      const [job, input] = await target.accept(args, context);
      return acceptJob(context, question, defaults?.apply(input) ?? input, job);
    },
  });
}

/** A mutation for any question, which takes its name and its input as JSON. */
function defineGeneralMutation(name: string, description: string, target: Target): void {
  defineJobMutation(name, {
    description: `${description} The job's \`result\` is what the command prints with \`--json\`.`,
    args: (arg) => ({ ...target.args(arg), ...namingArguments(arg) }),
    accept: async (args, context) => {
      const { question: questionName, input, runId, datasetVersionId } = args as Values;
      const question = findQuestion(questionName as string);
      if (!question.readsEvents) {
        if (!runId || datasetVersionId) throw new InputError(`${question.name} reads no events. Give it a run alone.`);
        return onModelAlone(context, question, runId as string, input);
      }
      const [job] = await target.accept(args, context);
      const names = fieldNamesOf(question);
      if (!names.onRun && !names.onDataset) {
        throw new InputError(`${question.name} is not started this way. Use the \`answer\` field or its own mutation.`);
      }
      return acceptJob(context, question, input, job);
    },
  });
}

defineGeneralMutation("startRunQuestion", "Starts any question with a run's model.", ON_RUN);
defineGeneralMutation("startDatasetQuestion", "Starts any question that needs no model.", ON_DATASET);

for (const question of QUESTION_RUNS) {
  const names = fieldNamesOf(question);
  if (names.result) jobResultField(names.result, question.name, resultTypeOf(question.result));
  if (names.onRun) defineTypedMutation(names.onRun, question, ON_RUN);
  if (names.onDataset) defineTypedMutation(names.onDataset, question, ON_DATASET);
}
