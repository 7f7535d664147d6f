import { readFile } from "node:fs/promises";
import { InputError } from "@aftershock/base";
import { combineStudies } from "@aftershock/inference/combine-studies";
import type { StudyResult } from "@aftershock/questions/study/schema";
import { studyDocument, studySummary } from "@aftershock/questions/study/views";
import { note } from "@aftershock/report";
import { warn } from "../output";
import { isOnServer } from "../questions/ask";
import type { Asking } from "../questions/asking";
import { checkExport, present } from "../questions/present";
import type { StudyFlags } from "./flags";

const MORE = note("For every metric, add --to markdown, --to csv or --to latex.");

export async function run(typed: Asking<StudyFlags>): Promise<void> {
  await checkExport(typed);
  const asking = { ...typed, input: { ...(await readPlan(typed.flags.plan)), ...typed.input } };
  const result = isOnServer(asking)
    ? await studyOnServer(asking)
    : await (await import("./study-here")).studyHere(asking);
  for (const warning of result.warnings) warn(warning);
  await present(asking, result, result, { text: [...studySummary(result), MORE], document: studyDocument(result) });
}

async function readPlan(file: string | undefined): Promise<object> {
  if (file === undefined) return {};
  try {
    const plan = JSON.parse((await readFile(file, "utf8")).replace(/^\uFEFF/, ""));
    if (typeof plan !== "object" || plan === null || Array.isArray(plan)) throw new Error("It holds no object.");
    return plan;
  } catch (error) {
    throw new InputError(`The plan ${file} cannot be read as JSON. ${(error as Error).message}`);
  }
}

/** A job for each dataset, so that each lies in its own project and its workers share all the fits. */
async function studyOnServer(asking: Asking<StudyFlags>): Promise<StudyResult> {
  const { askServer, datasetNameOf } = await import("../questions/ask-server");
  const { datasets = [], jobs, checkpoint } = asking.flags;
  if (jobs !== undefined || checkpoint !== undefined) {
    throw new InputError("A server shares out and keeps its fits itself, so leave out --jobs and --checkpoint.");
  }
  const askings = [];
  for (const dataset of datasets) {
    const one = { ...asking, flags: { ...asking.flags, dataset } };
    askings.push({ ...one, input: { ...asking.input, name: await datasetNameOf(one) } });
  }
  const answers = await Promise.all(askings.map(askServer));
  return combineStudies(answers.map(({ result }) => result as StudyResult));
}
