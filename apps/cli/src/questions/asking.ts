import type { Question } from "@aftershock/questions/question";
import type { QuestionContext } from "@aftershock/questions/steps";
import type { Command } from "commander";
import type { DataFlags } from "../data/data-flags";
import type { OutputFlags } from "../output";

/** The flags that every question has. Those of its input are among them too. */
export interface QuestionFlags extends DataFlags, OutputFlags {
  run?: string[];
  namedModel?: string;
  dataset?: string;
  datasetVersion?: number;
  project?: string;
  seed?: number;
  /** The parameters of a process that is given in place of a model file. */
  set?: Record<string, unknown>;
}

/** A question as it was typed. */
export interface Asking<Flags = object> {
  question: Question;
  /** The arguments: the model files, and then the data. */
  files: string[];
  flags: QuestionFlags & Flags;
  /** What the flags of its input give. Times and lengths are still text. */
  input: Record<string, unknown>;
  scoreFile?: QuestionContext<unknown>["scoreFile"];
}

/** An answer, from this machine or from a server. */
export interface Answered<Result = unknown> {
  result: Result;
  /** The bytes of one of the files that the question makes beside its result. */
  file(name: string): Promise<Uint8Array>;
}

/** What a command does beyond what its question's description gives. */
export interface OwnParts {
  /** The help of its model argument, where that may be something other than a model file. */
  modelHelp?: string;
  /** Adds its own flags, in place of `--to`, `--table` and `--out`. */
  addFlags(command: Command): void;
  /** Loaded only when the command runs. It calls `ask`, and then prints or writes the answer. */
  load(): Promise<{ run(asking: Asking<never>): Promise<void> }>;
}
