import { access, constants, mkdir } from "node:fs/promises";
import { basename, resolve } from "node:path";
import { InputError } from "@aftershock/base";
import { cachePath } from "@aftershock/base/installation";
import type { EventData } from "@aftershock/events";
import type { StudyRequest } from "@aftershock/inference";
import { findQuestion, parseInput, placeOnClock } from "@aftershock/questions";
import type { StudyResult } from "@aftershock/questions/study/schema";
import { study } from "@aftershock/runner/study";
import { type DataFlags, loadData } from "../data/data-flags";
import { startProgress } from "../progress";
import { pathsOf } from "../questions/ask-here";
import type { Asking } from "../questions/asking";
import { flagOf } from "../questions/input-flags";
import type { StudyFlags } from "./flags";

/** With no `--checkpoint`, fits are kept only until the study ends, so that an interrupted one goes on. */
export async function studyHere(asking: Asking<StudyFlags>): Promise<StudyResult> {
  const { dataPaths } = pathsOf(asking);
  const names = namesOf(dataPaths);
  return studyOfPaths(
    asking,
    dataPaths.map((path, index) => ({ name: names[index], path, flags: asking.flags })),
  );
}

export async function studyOfPaths(
  asking: Pick<Asking<StudyFlags>, "input" | "flags">,
  sources: { name: string; path: string; flags: DataFlags }[],
): Promise<StudyResult> {
  const { flags } = asking;
  const question = findQuestion("study");
  parseInput(question, { ...asking.input, horizon: undefined });
  const names = sources.map(({ name }) => name);
  const sets: EventData[] = [];
  for (const source of sources) sets.push(await loadData(source.path, { ...source.flags, moreData: [] }));
  const inputs = sets.map(({ log }) => parseInput(question, placeOnClock(question, asking.input, log.clock, flagOf)));
  if (inputs.some(({ horizon }) => horizon !== inputs[0].horizon)) {
    throw new InputError("The data sets count time in different units, so --horizon needs --time-unit.");
  }

  const progress = startProgress("Fitting");
  const request = { ...inputs[0], seed: flags.seed } as StudyRequest;
  return study(Object.fromEntries(names.map((name, index) => [name, sets[index]])), request, {
    jobs: flags.jobs,
    checkpoint: flags.checkpoint ?? (await cacheFolder()),
    clearsCheckpoints: flags.checkpoint === undefined,
    onProgress: progress.update,
    onResume: (kept, total) => process.stderr.write(`${kept} of the ${total} fits were done before, and are reused.\n`),
  }).finally(progress.stop);
}

/** A data set is called after its file or folder, or by its whole path where two would be alike. */
function namesOf(paths: string[]): string[] {
  const twice = paths.find((path, index) => paths.findIndex((other) => resolve(other) === resolve(path)) < index);
  if (twice !== undefined) throw new InputError(`${twice} is in the study twice.`);
  const short = paths.map((path) => basename(resolve(path)).replace(/(?<=.)\.[a-z]+(?:\.gz)?$/i, ""));
  return short.map((name, index) => (short.indexOf(name) === short.lastIndexOf(name) ? name : paths[index]));
}

/** A study needs no cache, so one that cannot be written is no error. */
async function cacheFolder(): Promise<string | undefined> {
  const folder = cachePath("studies");
  try {
    await mkdir(folder, { recursive: true });
    await access(folder, constants.W_OK);
    return folder;
  } catch {
    return undefined;
  }
}
