import { InputError, suggest } from "@aftershock/base";
import { analysisJob } from "./analysis/run";
import { backtestRun } from "./backtest/run";
import { changePointsRun } from "./changepoints/run";
import { evaluateJob } from "./evaluate/run";
import { forecastRun } from "./forecast/run";
import { sampleJob } from "./sample/run";
import { simulateJob } from "./simulate/run";
import type { QuestionRun } from "./steps";

/** Every question with its steps. */
export const QUESTION_RUNS: QuestionRun[] = [
  forecastRun,
  backtestRun,
  // One line for each question.
  changePointsRun,
];

const JOB_KINDS: QuestionRun[] = [
  analysisJob,
  // Kinds that have no schema and views yet.
  evaluateJob,
  // Kinds that have no schema and views yet.
  sampleJob,
  simulateJob,
];

export function findQuestion(name: string): QuestionRun {
  const all = [...QUESTION_RUNS, ...JOB_KINDS];
  const question = all.find((known) => known.name === name);
  if (question) return question;
  const names = all.map((known) => known.name);
  throw new InputError(`There is no question "${name}". ${suggest(name, names)}Use ${names.join(", ")}.`);
}
