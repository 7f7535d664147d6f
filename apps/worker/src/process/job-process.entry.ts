import "@aftershock/questions/built-ins";
import { InputError } from "@aftershock/base";
import { runFit } from "./fit-task";
import { runJobStep } from "./job-step-task";
import { type FromProcess, HandOver, type Host, type ToProcess } from "./protocol";

const waiting = new Map<number, (value: unknown) => void>();
let lastCall = 0;
let handingOver = false;

const host: Host = {
  events: () => call("events"),
  splits: () => call("splits"),
  modelFile: () => call("modelFile"),
  fitSummary: () => call("fitSummary"),
  saveEpochs: (batch) => call("saveEpochs", batch),
  saveProgress: (fraction, stage) => call("saveProgress", fraction, stage),
};

process.on("message", (message: ToProcess) => {
  if (message.type === "fit") void report(runFit(message.task, host, () => handingOver));
  else if (message.type === "jobStep") void report(runJobStep(message.task, host));
  else if (message.type === "handOver") handingOver = true;
  else waiting.get(message.id)?.(message.value);
});
// With its worker gone it can save nothing.
process.on("disconnect", () => process.exit(0));
// Ctrl-C and service managers signal every process at once; the worker decides when this one stops.
for (const signal of ["SIGINT", "SIGTERM"]) process.on(signal, () => {});

/** A call that fails is never answered: the worker kills this process instead. */
function call<Value>(method: keyof Host, ...args: unknown[]): Promise<Value> {
  const id = ++lastCall;
  send({ type: "call", id, method, args });
  return new Promise((resolve) => {
    waiting.set(id, (value) => {
      waiting.delete(id);
      resolve(value as Value);
    });
  });
}

async function report(result: Promise<unknown>): Promise<void> {
  try {
    send({ type: "finished", result: await result });
  } catch (error) {
    if (error instanceof HandOver) return send({ type: "handedOver" });
    const { message, stack } = error instanceof Error ? error : new Error(String(error));
    send({ type: "failed", message, stack: error instanceof InputError ? undefined : stack });
  }
}

function send(message: FromProcess): void {
  process.send?.(message);
}
