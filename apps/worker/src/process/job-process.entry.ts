import "@aftershock/questions/built-ins";
import { InputError } from "@aftershock/base";
import { serveTasks, type TaskContext } from "@aftershock/runner";
import { runFit } from "./fit-task";
import { runJobStep } from "./job-step-task";
import { type ExpectedError, HandOver, type Host, type TaskMessage } from "./protocol";

serveTasks(runTask, describeExpected);

function runTask(message: TaskMessage, { call, shouldStop }: TaskContext): Promise<unknown> {
  const host: Host = {
    data: () => call("data"),
    ownSplits: () => call("ownSplits"),
    splits: () => call("splits"),
    modelFile: () => call("modelFile"),
    fitSummary: () => call("fitSummary"),
    saveEpochs: (batch) => call("saveEpochs", batch),
    saveProgress: (fraction, stage) => call("saveProgress", fraction, stage),
  };
  return message.type === "fit" ? runFit(message.task, host, shouldStop) : runJobStep(message.task, host);
}

function describeExpected(error: unknown): ExpectedError | undefined {
  if (error instanceof HandOver) return "handOver";
  return error instanceof InputError ? "badInput" : undefined;
}
