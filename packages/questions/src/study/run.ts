import { checkSomeFinished, fitCell, planStudy, type StudyCell, summarizeStudy } from "@aftershock/inference";
import { textFile } from "../files";
import { defineRun, partNumbers } from "../steps";
import { renderStudy } from "./render";
import { studyQuestion } from "./schema";

/** The study of one data set, with a part for each fit. `combineStudies` puts several together. */
export const studyRun = defineRun(studyQuestion, {
  check: ({ models = [], ...input }) => void planStudy({ ...input, models }),
  plan: ({ input: { models = [], ...input } }) => partNumbers(planStudy({ ...input, models }).cells.length),
  runPart: async (part, { input: { models = [], ...input }, seed, data, onProgress }): Promise<StudyCell> => {
    const request = planStudy({ ...input, models, seed }).cells[part];
    return fitCell(await data(), request, { onEpoch: ({ epoch, epochs }) => onProgress(epoch, epochs, request.model) });
  },
  merge: (cells, { input: { models = [], name = "data", ...input }, seed }) => {
    checkSomeFinished(cells);
    const result = summarizeStudy(name, { ...input, models, seed }, cells);
    const files = [
      textFile("study.tex", "application/x-tex; charset=utf-8", () => renderStudy(result, "latex")),
      textFile("study.md", "text/markdown; charset=utf-8", () => renderStudy(result, "markdown")),
    ];
    return { result, files };
  },
});
