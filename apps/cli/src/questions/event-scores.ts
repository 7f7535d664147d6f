// The commands that write and read a file with the scores of each event.
import { existsSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { basename } from "node:path";
import { InputError } from "@aftershock/base";
import { readEventScores } from "@aftershock/events";
import { EVENT_SCORES_FILE } from "@aftershock/questions/evaluate/schema";
import { warn } from "../output";
import { checkWritable, replaceFile } from "../output-file";
import { ask, isOnServer } from "./ask";
import { beginsAsModelFile } from "./ask-here";
import type { Asking } from "./asking";
import { checkExport, type ExportFlags, present } from "./present";

export async function runEvaluate(asking: Asking<ExportFlags & { eventsOut?: string }>): Promise<void> {
  const { eventsOut, out } = asking.flags;
  await checkExport(asking);
  if (eventsOut !== undefined) await checkWritable(eventsOut, ...asking.files, ...(out === undefined ? [] : [out]));
  const input = { ...asking.input, ...(eventsOut !== undefined && { byEvent: true }) };
  const { result, file } = await ask({ ...asking, input });
  if (eventsOut !== undefined) await replaceFile(eventsOut, await file(EVENT_SCORES_FILE));
  await present(asking, result);
}

export async function runCompare(asking: Asking<ExportFlags>): Promise<void> {
  await checkExport(asking);
  const { files } = asking;
  const compared = files.slice(0, 2);
  const scored = compared.filter(
    (path) => existsSync(path) && !path.endsWith(".safetensors") && !beginsAsModelFile(path),
  );
  if (scored.length === 2) return present(asking, await compareFiles(asking));
  if (scored.length === 0 || (files.length < 3 && !isOnServer(asking))) {
    const question = { ...asking.question, models: { least: 2, most: 2 } };
    return present(asking, (await ask({ ...asking, question })).result);
  }

  const [path] = scored;
  // Reading it here first names a file that holds no scores, such as the data given in place of the second model.
  const scoreFile = { scores: await readEventScores(path), place: files.indexOf(path) };
  const sent = isOnServer(asking) && { scores: await readFile(path, "utf8"), scoresName: basename(path) };
  const answer = await ask({
    ...asking,
    question: { ...asking.question, models: { least: 1, most: 1 } },
    files: files.toSpliced(scoreFile.place, 1),
    input: { ...asking.input, ...sent },
    scoreFile,
  });
  await present(asking, answer.result);
}

/** Two files need no data. Data that are given are not read, and the answer says so. */
async function compareFiles({ files, input }: Asking): Promise<unknown> {
  if (Object.keys(input).length > 0)
    throw new InputError("Two files of scores are compared whole, so give no flag that picks events.");
  const { compareWithFiles } = await import("@aftershock/questions/compare/with-files");
  const result = compareWithFiles([await readEventScores(files[0]), await readEventScores(files[1])], "all");
  if (files.length > 2)
    result.warnings.push(`The two files were checked against each other, and not against ${files[2]}.`);
  for (const warning of result.warnings) warn(warning);
  return result;
}
