import type { z } from "zod";

/** How many of something a question takes. */
export interface Arity {
  least: number;
  most: number;
}

/**
 * What a question takes and gives. The command, the GraphQL types and the clients' results derive from this. It holds
 * no computation, so a browser can import it.
 */
export interface Question<
  Name extends string = string,
  Input extends z.ZodObject = z.ZodObject,
  Result extends z.ZodType = z.ZodType,
> {
  /** Also the `kind` of its jobs. */
  name: Name;
  /** What it does, as a phrase in the imperative with no full stop. */
  summary: string;
  /** Its command, if that is not its name. */
  command?: string;
  /** Set if it shares `command` with another question: the flag that asks this one instead. */
  commandFlag?: string;
  /** Command lines for the help, without the word "aftershock". */
  examples: string[];
  /** The fitted models that it uses: files on the command line, and runs on a server. */
  models: Arity;
  /** Set if a model file cannot stand for a run, since the question needs what the fit found. */
  takesRunsOnly?: boolean;
  readsEvents: boolean;
  /** Set if it takes no model and yet uses the covariates and attributes of the events, or says itself that it does not. */
  readsCovariates?: boolean;
  /** Set if each path that the command is given is a data set of its own, and not one more file of the same. */
  takesSeveralDataSets?: boolean;
  /** Set if a job goes on when the process of a part fails or runs out of memory. That part's output is `{error}`. */
  outlivesFailedParts?: boolean;
  /** Whether it draws random numbers, and so takes a seed. */
  seeded: boolean;
  /** Strict and bounded, with each member made by `field`. Times and lengths are numbers on the data's clock. */
  input: Input;
  /** Plain JSON, as `--json` prints it and a job stores it. Members that are added later must be optional. */
  result: Result;
  /** Whether a server answers within the request. Otherwise the question is a job, which workers share. */
  isAnsweredAtOnce?(size: { models: number; events: number }): boolean;
}

/** Infers the types of the name, the input and the result. */
export function defineQuestion<const Name extends string, Input extends z.ZodObject, Result extends z.ZodType>(
  question: Question<Name, Input, Result>,
): Question<Name, Input, Result> {
  return question;
}

export type InputOf<Asked extends Question> = z.output<Asked["input"]>;
export type ResultOf<Asked extends Question> = z.output<Asked["result"]>;

export const NO_MODEL: Arity = { least: 0, most: 0 };
export const OPTIONAL_MODEL: Arity = { least: 0, most: 1 };
export const ONE_MODEL: Arity = { least: 1, most: 1 };
