import { findQuestion, QUESTION_RUNS, type QuestionRun, viewsOf } from "@aftershock/questions";
import { predictQuestion } from "@aftershock/questions/predict/schema";
import type { ArgBuilder, InputFieldMap } from "@pothos/core";
import { DatasetVersionType, loadVersion } from "../datasets/dataset-version";
import { builder, type Types } from "../graphql/builder";
import type { Context } from "../graphql/context";
import { ApiError } from "../graphql/errors";
import { RunType, requireRunData } from "../runs/run";
import { acceptInput } from "./accept-question";
import { argumentsOf } from "./arguments";
import { fieldNamesOf } from "./field-names";
import { resultTypeOf } from "./result-types";

type Values = Record<string, unknown>;

interface Sources {
  datasetVersionId: string;
  runIds: string[];
}

const AnswerType = builder.objectRef<{ question: string; result: unknown }>("Answer").implement({
  description: "The answer to a question that needed no job.",
  fields: (t) => ({
    result: t.expose("result", { type: "JSON", description: "What the command prints with `--json`." }),
    views: t.field({
      type: "JSON",
      description: "Its sentences, tables and figures, as data.",
      resolve: ({ question, result }) => viewsOf(question, result),
    }),
  }),
});

/** The arguments of a field that serves any question. */
export function namingArguments(arg: ArgBuilder<Types>): InputFieldMap {
  const names = QUESTION_RUNS.map(({ name }) => `\`${name}\``).join(", ");
  return {
    question: arg.string({ required: true, description: `One of ${names}.` }),
    input: arg({
      type: "JSON",
      description: 'Its input. Times and lengths may be text, as in `{"horizon": "36h", "at": "2024-03-01"}`.',
    }),
  };
}

function seedArgument(arg: ArgBuilder<Types>): InputFieldMap {
  return { seed: arg.int({ description: "For its random numbers. By default 0." }) };
}

/** Undefined where the question is too long for one request. */
async function answerAtOnce(
  context: Context,
  question: QuestionRun,
  asked: { input: unknown; seed: unknown },
  sources: Sources,
): Promise<unknown> {
  const { datasetVersionId } = sources;
  const models = sources.runIds.length;
  const input = await acceptInput(context, question, asked.input, { models, datasetVersionId });
  const { eventCount: events } = await loadVersion(context, datasetVersionId);
  if (!question.isAnsweredAtOnce?.({ models, events })) return undefined;
  const task = question.name === predictQuestion.name ? "answerPrediction" : "answer";
  return context.compute(task, { question: question.name, input, seed: Number(asked.seed ?? 0), ...sources });
}

async function answerAny(context: Context, { question, input, seed }: Values, sources: Sources) {
  const result = await answerAtOnce(context, findQuestion(question as string), { input, seed }, sources);
  return result === undefined ? null : { question: question as string, result };
}

const ONLY_AS_JOB = "Null where it takes too long for one request, and must be started as a job.";

builder.objectField(DatasetVersionType, "answer", (t) =>
  t.field({
    type: AnswerType,
    nullable: true,
    description: `Answers a question that needs no model. ${ONLY_AS_JOB}`,
    args: { ...namingArguments(t.arg), ...seedArgument(t.arg) },
    resolve: ({ id }, args, context) => answerAny(context, args, { datasetVersionId: id, runIds: [] }),
  }),
);

builder.objectField(RunType, "answer", (t) =>
  t.field({
    type: AnswerType,
    nullable: true,
    description: `Answers a question with the run's model. ${ONLY_AS_JOB}`,
    args: {
      ...namingArguments(t.arg),
      ...seedArgument(t.arg),
      datasetVersionId: t.arg.id({
        permission: "datasetVersion:read",
        description: "The events. By default, the run's data.",
      }),
      otherRunIds: t.arg.idList({ permission: "run:read", description: "For a question that takes several models." }),
    },
    resolve: async (run, args, context) =>
      answerAny(context, args, {
        datasetVersionId: args.datasetVersionId ?? (await requireRunData(context, run)).id,
        runIds: [run.id, ...(args.otherRunIds ?? [])],
      }),
  }),
);

/** A typed field for one question: of `DatasetVersion` if it needs no model, and otherwise of `Run`. */
function defineTypedField(name: string, question: QuestionRun): void {
  const type = resultTypeOf(question.result);
  const inputArguments = argumentsOf(question);
  const description = `${question.summary[0].toUpperCase()}${question.summary.slice(1)}.`;
  const args = (arg: ArgBuilder<Types>) => ({ ...inputArguments(arg), ...(question.seeded && seedArgument(arg)) });
  const resolve = async (context: Context, { seed, ...input }: Values, sources: Sources): Promise<never> => {
    const result = await answerAtOnce(context, question, { input, seed }, sources);
    if (result !== undefined) return result as never;
    throw new ApiError("LIMIT_EXCEEDED", "There are too many events to answer in one request. Start it as a job.");
  };
  if (question.models.least === 0) {
    builder.objectField(DatasetVersionType, name, (t) =>
      t.field({
        type,
        description,
        args: args(t.arg),
        resolve: ({ id }, given, context) => resolve(context, given, { datasetVersionId: id, runIds: [] }),
      }),
    );
    return;
  }
  builder.objectField(RunType, name, (t) =>
    t.field({
      type,
      description,
      args: args(t.arg),
      resolve: async (run, given, context) =>
        resolve(context, given, { datasetVersionId: (await requireRunData(context, run)).id, runIds: [run.id] }),
    }),
  );
}

for (const question of QUESTION_RUNS) {
  const { atOnce } = fieldNamesOf(question);
  if (atOnce) defineTypedField(atOnce, question);
}
