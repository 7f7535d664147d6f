import { closeSync, openSync, readSync, statSync } from "node:fs";
import { InputError } from "@aftershock/base";
import { countEvents, type EventData, splitData } from "@aftershock/events";
import type { FittedModel } from "@aftershock/inference";
import { type Answer, answerHere, findQuestion, parseInput, placeOnClock } from "@aftershock/questions";
import { NO_MODEL } from "@aftershock/questions/question";
import { loadData } from "../data/data-flags";
import { loadDataFor, openModel } from "../models/inputs";
import { isTypedModel, openTypedModel, typedModelsOf } from "../models/typed-model";
import { warn } from "../output";
import { startProgress } from "../progress";
import type { Answered, Asking } from "./asking";
import { flagOf } from "./input-flags";

interface Paths {
  modelPaths: string[];
  dataPaths: string[];
}

export async function askHere(asking: Asking): Promise<Answered> {
  const { result, files = [] } = await answerOfPaths(asking, pathsOf(asking));
  return { result, file: async (name) => given(files.find((file) => file.name === name)?.bytes, name) };
}

export async function answerOfPaths(asking: Asking, paths: Paths, open = openModel): Promise<Answer<unknown>> {
  const question = findQuestion(asking.question.name);
  const { modelPaths, dataPaths } = paths;
  const [dataPath, ...moreData] = dataPaths;
  const flags = { ...asking.flags, moreData };
  const { typed, input } = typedModelsOf(asking, modelPaths);
  const models: FittedModel[] = [];
  for (const [index, path] of modelPaths.entries()) if (!typed[index]) models[index] = await open(path);
  const first = models.find(Boolean);
  let data: EventData | undefined;
  if (dataPath !== undefined)
    data = await (first ? loadDataFor(first, dataPath, flags) : loadData(dataPath, flags, modelPaths.length > 0));
  for (const [index, model] of typed.entries()) if (model) models[index] = await openTypedModel(model, data?.log);
  if (question.models.most === 0 && !question.readsCovariates && (flags.covariates ?? flags.attribute) !== undefined) {
    warn(`${question.name} does not use covariates or attributes: what they explain, it may report as a change.`);
  }
  const clock = data?.log.clock ?? first?.clock ?? { kind: "number" };

  const progress = startProgress("Working");
  return answerHere(question, {
    input: parseInput(question, placeOnClock(question, input, clock, flagOf)),
    seed: flags.seed ?? 0,
    models: models.length,
    events: async () => given(data, "data").log,
    modelSources: modelPaths,
    scoreFile: asking.scoreFile,
    data: async () => given(data, "data"),
    // A model file knows its own events by their number.
    ownSplits: async () =>
      data && first?.split?.events === countEvents(data.log) ? splitData(data, first.split.shares) : undefined,
    model: async (index = 0) => given(models[index], "a model file"),
    fitSummary: () => Promise.reject(new InputError("A model file does not keep what its fit found. Use --run.")),
    onProgress: progress.update,
    warn,
  }).finally(progress.stop);
}

/** The model files come first, and the rest are the data. */
export function pathsOf({ question, files, flags }: Asking): Paths {
  const { readsEvents } = question;
  const models = question.takesRunsOnly ? NO_MODEL : question.models;
  if (flags.datasetVersion !== undefined || flags.project !== undefined) {
    throw new InputError("--dataset-version and --project go with --dataset.");
  }
  const isModelAlone = readsEvents && files.length === 1 && files[0].endsWith(".safetensors");
  if (files.length < models.least + Number(readsEvents) || isModelAlone) {
    const modelFiles = [[], ["a model file"], ["two model files"]][isModelAlone ? models.most : models.least];
    const needed = [...modelFiles, ...(readsEvents ? ["the data"] : [])].join(" and then ");
    const flag = models.least > 0 ? "--run ID" : "--dataset ID";
    throw new InputError(`An argument is missing. Give ${needed}, or ${flag} to ask a server.`);
  }
  if (!readsEvents) return { modelPaths: files, dataPaths: [] };
  const areAllData =
    models.least === 0 && files.every(isDataPath) && !beginsAsModelFile(files[0]) && !isTypedModel(files[0]);
  const count = areAllData ? 0 : Math.min(models.most, files.length - 1);
  return { modelPaths: files.slice(0, count), dataPaths: files.slice(count) };
}

/** Whether a path is surely no model file, as those that end like the files that events come in are not. */
function isDataPath(path: string): boolean {
  const isFolder = statSync(path, { throwIfNoEntry: false })?.isDirectory() ?? false;
  return isFolder || /\.(?:[ct]sv|txt|dat|log|\d+|(?:nd|geo)?jsonl?|xlsx|parquet|pkl|xml|xes|ndk|gz|zip)$/i.test(path);
}

/** A model file may have any name. It begins with its header's length in eight bytes, and then the header's JSON. */
export function beginsAsModelFile(path: string): boolean {
  if (!statSync(path, { throwIfNoEntry: false })?.isFile()) return false;
  const start = Buffer.alloc(10);
  const file = openSync(path, "r");
  readSync(file, start);
  closeSync(file);
  return start.toString("latin1", 4) === '\0\0\0\0{"';
}

function given<Value>(value: Value | undefined, what: string): Value {
  if (value === undefined) throw new InputError(`This needs ${what}, and there is none.`);
  return value;
}
