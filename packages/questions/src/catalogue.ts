// Every question's description and views. Nothing here computes, so a browser and the command's help can load it.
import type { View } from "@aftershock/report";
import type { z } from "zod";
import { analysisQuestion } from "./analysis/schema";
import { analysisViews } from "./analysis/views";
import { backtestQuestion } from "./backtest/schema";
import { backtestViews } from "./backtest/views";
import { casesQuestion } from "./cases/schema";
import { casesViews } from "./cases/views";
import { changePointsQuestion } from "./changepoints/schema";
import { searchViews } from "./changepoints/views";
import { compareQuestion } from "./compare/schema";
import { compareViews } from "./compare/views";
import { denoiseQuestion } from "./denoise/schema";
import { denoiseViews } from "./denoise/views";
import { evaluateQuestion } from "./evaluate/schema";
import { evaluateViews } from "./evaluate/views";
import { explainQuestion } from "./explain/schema";
import { explainViews } from "./explain/views";
import { fitQuestion } from "./fit/schema";
import { fitViews } from "./fit/views";
import { forecastQuestion } from "./forecast/schema";
import { forecastViews } from "./forecast/views";
import { influenceByMarkQuestion } from "./influence-by-mark/schema";
import { influenceByMarkViews } from "./influence-by-mark/views";
import { monitorQuestion } from "./monitor/schema";
import { monitorViews } from "./monitor/views";
import { predictQuestion } from "./predict/schema";
import { predictViews } from "./predict/views";
import type { Question, ResultOf } from "./question";
import { sampleQuestion } from "./sample/schema";
import { sampleViews } from "./sample/views";
import { simulateQuestion } from "./simulate/schema";
import { simulationViews } from "./simulate/views";
import { studyQuestion } from "./study/schema";
import { studyViews } from "./study/views";

function withViews<Asked extends Question>(
  question: Asked,
  views: (result: ResultOf<Asked>) => View[],
): Asked & { views(result: unknown): View[] } {
  return { ...question, views: views as (result: unknown) => View[] };
}

/** In the order of the command's help. */
export const QUESTIONS = [
  withViews(forecastQuestion, forecastViews),
  withViews(backtestQuestion, backtestViews),
  withViews(casesQuestion, casesViews),
  withViews(analysisQuestion, analysisViews),
  withViews(fitQuestion, fitViews),
  withViews(evaluateQuestion, evaluateViews),
  withViews(compareQuestion, compareViews),
  withViews(studyQuestion, studyViews),
  withViews(predictQuestion, predictViews),
  withViews(sampleQuestion, sampleViews),
  withViews(denoiseQuestion, denoiseViews),
  withViews(explainQuestion, explainViews),
  withViews(influenceByMarkQuestion, influenceByMarkViews),
  withViews(changePointsQuestion, searchViews),
  withViews(monitorQuestion, monitorViews),
  withViews(simulateQuestion, simulationViews),
];

export type QuestionName = (typeof QUESTIONS)[number]["name"];
type Named<Name extends QuestionName> = Extract<(typeof QUESTIONS)[number], { name: Name }>;

/** Times and lengths are numbers in an input's schema, and a caller may write them as text. */
type AsWritten<Value> = Value extends number ? Value | string : Value extends number[] ? (number | string)[] : Value;

export type QuestionInput<Name extends QuestionName> = {
  [Key in keyof z.input<Named<Name>["input"]>]: AsWritten<z.input<Named<Name>["input"]>[Key]>;
};
export type QuestionResult<Name extends QuestionName> = ResultOf<Named<Name>>;

/** The sentences, tables and figures of a question's result. */
export function viewsOf(name: string, result: unknown): View[] {
  return QUESTIONS.find((question) => question.name === name)?.views(result) ?? [];
}
