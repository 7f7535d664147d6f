import { InputError, suggest } from "@aftershock/base";
import { analysisRun } from "./analysis/run";
import { backtestRun } from "./backtest/run";
import { changePointsRun } from "./changepoints/run";
import { compareRun } from "./compare/run";
import { evaluateRun } from "./evaluate/run";
import { fitQuestion } from "./fit/schema";
import { forecastRun } from "./forecast/run";
import { predictRun } from "./predict/run";
import { sampleJob } from "./sample/run";
import { simulateRun } from "./simulate/run";
import type { QuestionRun } from "./steps";

/** Every question with its steps. */
export const QUESTION_RUNS: QuestionRun[] = [
  forecastRun,
  backtestRun,
  analysisRun,
  evaluateRun,
  compareRun,
  predictRun,
  // One line for each question.
  changePointsRun,
  simulateRun,
];

const JOB_KINDS: QuestionRun[] = [
  // Kinds that have no schema and views yet.
  // Kinds that have no schema and views yet.
  sampleJob,
];

export function findQuestion(name: string): QuestionRun {
  const all = [...QUESTION_RUNS, ...JOB_KINDS];
  const question = all.find((known) => known.name === name);
  if (question) return question;
  if (name === fitQuestion.name) throw new InputError("A fit is a run, and not a job. Start it with `startRun`.");
  const names = all.map((known) => known.name);
  throw new InputError(`There is no question "${name}". ${suggest(name, names)}Use ${names.join(", ")}.`);
}
