import { renderCsv, tablesIn } from "@aftershock/report";
import { viewsOf } from "./catalogue";
import type { Answer, AnswerFile, QuestionRun } from "./steps";

/** The file of a job whose result is abridged. The clients' `ask` reads it by this name. */
const WHOLE_RESULT = "whole-result.json";

/** What a job keeps of an answer. Beside its own files is a CSV file for each table that has none by that name. */
export function storedAnswer(
  question: QuestionRun,
  { result, files = [] }: Answer<unknown>,
): Required<Answer<unknown>> {
  const tables = tablesIn(viewsOf(question.name, result)).filter(
    ({ id }) => !files.some(({ name }) => name === `${id}.csv`),
  );
  const stored = [...files, ...tables.map((table) => csvFile(`${table.id}.csv`, renderCsv(table)))];
  if (!question.abridge) return { result, files: stored };
  const whole = textFile(WHOLE_RESULT, "application/json", () => JSON.stringify(result));
  return { result: question.abridge(result), files: [...stored, whole] };
}

/** A text that is given as a function is made only if the file is read. */
type Text = string | (() => string);

export function csvFile(name: string, text: Text): AnswerFile {
  return textFile(name, "text/csv; charset=utf-8", text);
}

export function textFile(name: string, contentType: string, text: Text): AnswerFile {
  return {
    name,
    contentType,
    get bytes() {
      return new TextEncoder().encode(typeof text === "string" ? text : text());
    },
  };
}
