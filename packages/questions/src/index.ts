import "./built-ins";

export { type AnalysisRequest, analyze } from "./analysis/analyze";
export type { Analysis } from "./analysis/results";
export { answerHere, warningsOf } from "./answer";
export { QUESTIONS, type QuestionInput, type QuestionName, type QuestionResult, viewsOf } from "./catalogue";
export { storedAnswer } from "./files";
export { parseInput, placeOnClock } from "./input";
export type { Question } from "./question";
export { findQuestion, QUESTION_RUNS } from "./registry";
export type { Answer, AnswerFile, QuestionContext, QuestionRun } from "./steps";
export * from "./sweep-trials";
