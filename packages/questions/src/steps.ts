import type { DataSplits, EventData, EventLog, ScoreFile } from "@aftershock/events";
import type { EndsRequest, FitRequest, FitSummary, FittedModel } from "@aftershock/inference";
import type { InputOf, Question, ResultOf } from "./question";

/** What the steps of a question work with: files on the command line, and a dataset version and runs on a server. */
export interface QuestionContext<Input> {
  input: Input;
  /** A part's random numbers must come from this and the part alone, never from which worker has it. */
  seed: number;
  /** How many models it was given. */
  models: number;
  /** Where they came from: their files, or the ids of their runs. A job does not say. */
  modelSources?: string[];
  /** Every event of the data. */
  events(): Promise<EventLog>;
  /** The same events, with the parts that they came in. */
  data(): Promise<EventData>;
  /** The parts that the first model's fit made, if these are its own events and it was given a split. */
  ownSplits(): Promise<DataSplits | undefined>;
  /** One of the models, by default the first. The caller disposes of it when the step ends. */
  model(index?: number): Promise<FittedModel>;
  /** What the fit of a run's model found. */
  fitSummary(): Promise<FitSummary>;
  /** Another program's scores that the command has read, and their place among the models that are compared. */
  scoreFile?: { scores: ScoreFile; place: number };
  /** Set where one process runs all the parts. A plan may then be coarser, if the result stays the same. */
  isAlone?: boolean;
  /** How far this step has come. It is cheap to call often. */
  onProgress(done: number, total: number, stage?: string): void;
  /** For what the result's own `warnings` do not hold. */
  warn(message: string): void;
}

export interface AnswerFile {
  name: string;
  contentType: string;
  bytes: Uint8Array;
}

export interface Answer<Result> {
  /** Plain JSON, small enough to send to a browser. */
  result: Result;
  /** What is too large for the result, or is in a format of its own. The tables of its views need not be here. */
  files?: AnswerFile[];
}

/**
 * How a question is answered. Parts and their outputs cross processes by structured cloning, so they may hold typed
 * arrays but no functions. An `InputError` from any step fails the question with its message.
 */
export interface Steps<Input, Part, Output, Result> {
  /** Throws an `InputError` for an input that the schema lets through but that no data could satisfy. */
  check?(input: Input): void;
  /**
   * About how many numbers the result will hold. A server refuses to answer at once beyond its limit. It may throw an
   * `InputError` for work that would take too long for one request.
   */
  size?(context: QuestionContext<Input>): Promise<number>;
  /** For a question that fits a model if it is given none. A server starts that fit as a run, which the job waits for. */
  fitRequest?(input: Input): FitRequest & EndsRequest;
  /** Cuts the work into parts, in a way that depends on the input and the data alone. */
  plan(context: QuestionContext<Input>): Part[] | Promise<Part[]>;
  runPart(part: Part, context: QuestionContext<Input>): Promise<Output>;
  /** `outputs` are in the order of the plan. */
  merge(outputs: Output[], context: QuestionContext<Input>): Answer<Result> | Promise<Answer<Result>>;
  /** For a result that can be too large for a browser: the part that a job keeps. The whole becomes one of its files. */
  abridge?(result: Result): Result;
  /** For a job that a schedule refreshes: what the team's activity should say is new since the last time, if anything. */
  news?(result: Result, previous: Result | undefined): string | undefined;
}

/** A question with its steps. */
export type QuestionRun<Asked extends Question = Question, Part = unknown, Output = unknown> = Asked &
  Steps<InputOf<Asked>, Part, Output, ResultOf<Asked>>;

/** Infers the types that pass from one step to the next, and holds the result to the question's schema. */
export function defineRun<Asked extends Question, Part, Output>(
  question: Asked,
  steps: Steps<InputOf<Asked>, Part, Output, ResultOf<Asked>>,
): QuestionRun<Asked, Part, Output> {
  return { ...question, ...steps };
}

/** A plan whose parts are numbered from 0. */
export function partNumbers(count: number): number[] {
  return Array.from({ length: count }, (_, part) => part);
}

/** The steps of a question that is answered in one call. */
export function inOneCall<Input, Result>(
  answer: (context: QuestionContext<Input>) => Promise<Answer<Result>>,
): Steps<Input, number, Answer<Result>, Result> {
  return { plan: () => [0], runPart: (_, context) => answer(context), merge: ([only]) => only };
}
