import { InputError, suggest } from "@aftershock/base";
import { analysisRun } from "./analysis/run";
import { backtestRun } from "./backtest/run";
import { casesRun } from "./cases/run";
import { changePointsRun } from "./changepoints/run";
import { compareRun } from "./compare/run";
import { denoiseRun } from "./denoise/run";
import { evaluateRun } from "./evaluate/run";
import { explainRun } from "./explain/run";
import { fitQuestion } from "./fit/schema";
import { forecastRun } from "./forecast/run";
import { influenceByMarkRun } from "./influence-by-mark/run";
import { monitorRun } from "./monitor/run";
import { predictRun } from "./predict/run";
import { sampleRun } from "./sample/run";
import { simulateRun } from "./simulate/run";
import type { QuestionRun } from "./steps";
import { studyRun } from "./study/run";

/** Every question with its steps. */
export const QUESTION_RUNS: QuestionRun[] = [
  forecastRun,
  backtestRun,
  casesRun,
  analysisRun,
  evaluateRun,
  compareRun,
  studyRun,
  predictRun,
  sampleRun,
  denoiseRun,
  explainRun,
  influenceByMarkRun,
  changePointsRun,
  monitorRun,
  simulateRun,
];

export function findQuestion(name: string): QuestionRun {
  const question = QUESTION_RUNS.find((known) => known.name === name);
  if (question) return question;
  if (name === fitQuestion.name) throw new InputError("A fit is a run, and not a job. Start it with `startRun`.");
  const names = QUESTION_RUNS.map((known) => known.name);
  throw new InputError(`There is no question "${name}". ${suggest(name, names)}Use ${names.join(", ")}.`);
}
