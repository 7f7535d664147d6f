import "@aftershock/questions/built-ins";
import { fit, simulate } from "@aftershock/inference";
import { createProcess } from "@aftershock/process";
import { loadBackend } from "@aftershock/tensor";

/** A whole fit, with its evaluation, on one simulated stream. */
export interface TrialRequest {
  model: string;
  events: number;
  options: Record<string, number>;
}

export interface TrialAnswer {
  /** Of all threads, so that other work on the machine matters less. */
  cpuSeconds: number;
  peakMegabytes: number;
  /** The resident memory after each epoch. */
  megabytes: number[];
}

const MARKS = 5;
const request: TrialRequest = JSON.parse(process.argv[2]);
const truth = createProcess("hawkes", {
  baseline: Array(MARKS).fill(0.5 / MARKS),
  branching: Array(MARKS).fill(Array(MARKS).fill(0.5 / MARKS)),
  decay: 2,
});
// The process has one event in each unit of time.
const { log } = await simulate(truth, { horizon: request.events, maxEvents: 2 * request.events });
await loadBackend();

const megabytes: number[] = [];
const before = process.cpuUsage();
await fit(log, request, { onEpoch: () => void megabytes.push(process.memoryUsage.rss() / 2 ** 20) });
const { user, system } = process.cpuUsage(before);
const peakMegabytes = process.resourceUsage().maxRSS / 1024;
const answer: TrialAnswer = { cpuSeconds: (user + system) / 1e6, peakMegabytes, megabytes };
console.log(JSON.stringify(answer));
