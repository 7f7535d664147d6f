import { writeFile } from "node:fs/promises";
import { join } from "node:path";
import { viewsOf, warningsOf } from "@aftershock/questions";
import { QUESTIONS } from "@aftershock/questions/catalogue";
import type { View } from "@aftershock/report";
import type { DataFlags } from "../data/data-flags";
import { fitHere } from "../fit/fit-here";
import { warn } from "../output";
import { answerOfPaths } from "../questions/ask-here";
import type { Asking } from "../questions/asking";
import { openKeptModel } from "./kept-models";

export interface AskRequest {
  question: string;
  /** The paths of model files. */
  models: string[];
  data: string[];
  input: Record<string, unknown>;
  read: Record<string, unknown>;
  seed: number;
  /** An existing folder, for the files that the question makes. */
  folder: string;
}

/** The name under which a fit leaves its model. */
const MODEL_FILE = "model.safetensors";

export async function answerRequest(request: AskRequest): Promise<{ result: unknown; views: View[]; files: string[] }> {
  const { models, data, input, seed, folder } = request;
  const question = QUESTIONS.find(({ name }) => name === request.question);
  if (!question) throw new Error(`The question "${request.question}" was not among those described.`);
  const asking: Asking = {
    question,
    files: [...models, ...data],
    flags: { ...dataFlagsOf(request.read), seed },
    input,
  };
  if (question.name === "fit") {
    const flags = { ...asking.flags, out: join(folder, MODEL_FILE) };
    const result = await fitHere({ ...asking, flags });
    return { result, views: viewsOf(question.name, result), files: [MODEL_FILE] };
  }
  const { result, files = [] } = await answerOfPaths(asking, { modelPaths: models, dataPaths: data }, openKeptModel);
  for (const warning of warningsOf(result)) warn(warning);
  for (const { name, bytes } of files) await writeFile(join(folder, name), bytes);
  return { result, views: viewsOf(question.name, result), files: files.map(({ name }) => name) };
}

/** Reading options as the command's flags hold them. */
export function dataFlagsOf({ count, ...read }: Record<string, unknown>): DataFlags {
  return { ...read, countColumn: count as string | undefined };
}
