import "@aftershock/questions/built-ins";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import type { EventLog } from "@aftershock/events";
import { fit, simulate } from "@aftershock/inference";
import { createProcess } from "@aftershock/process";

/** A Hawkes process with an exponential kernel, observed over [0, horizon]. */
export interface HawkesRequest {
  task: "fit" | "simulate";
  baseline: number[];
  branching: number[][];
  decay: number;
  horizon: number;
  /** Holds the events to fit: `times.bin` as float64 and `marks.bin` as int32. */
  folder: string;
  repeats: number;
}

/** Both sides answer in this form. A fit gives its estimates, which one evaluator then scores for both. */
export interface HawkesAnswer {
  version: string;
  /** The least over the repeats. */
  seconds: number;
  peakMegabytes: number;
  estimates?: Pick<HawkesRequest, "baseline" | "branching">;
}

const request: HawkesRequest = JSON.parse(process.argv[2]);
const { baseline, branching, decay, horizon } = request;
const truth = createProcess("hawkes", { baseline, branching, decay });

function readLog(): EventLog {
  const bytes = (name: string): ArrayBuffer => new Uint8Array(readFileSync(join(request.folder, name))).buffer;
  const events = { times: new Float64Array(bytes("times.bin")), marks: new Int32Array(bytes("marks.bin")) };
  const sequence = { id: "0", ...events, window: { start: 0, end: horizon } };
  return { sequences: [sequence], marks: truth.marks, clock: truth.clock };
}

const train = request.task === "fit" ? readLog() : undefined;
const answer: HawkesAnswer = { version: "float64", seconds: Number.POSITIVE_INFINITY, peakMegabytes: 0 };
for (let seed = 0; seed < request.repeats; seed++) {
  const started = performance.now();
  if (train) {
    const { summary } = await fit({ train }, { model: "hawkes", options: { timescale: 1 / decay } });
    answer.estimates = summary.parameters as HawkesAnswer["estimates"];
  } else {
    await simulate(truth, { horizon, seed, maxEvents: 10_000_000 });
  }
  answer.seconds = Math.min(answer.seconds, (performance.now() - started) / 1000);
}
answer.peakMegabytes = process.resourceUsage().maxRSS / 1024;
console.log(JSON.stringify(answer));
