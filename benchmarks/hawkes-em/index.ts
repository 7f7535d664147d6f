import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { Random } from "@aftershock/base";
import type { EventLog } from "@aftershock/events";
import { fit } from "@aftershock/inference";
import { type BenchmarkContext, type BenchmarkResult, markdownTable } from "../benchmark";
import { withCpuSeconds } from "../kept-rows";
import { Harness } from "../peers/harness";

const SETTINGS = { support: 6, bins: 24, iterations: 50 };
const REPEATS = 3;
const EVENTS = 200_000;
const BRANCHING_RATIO = 0.6;

interface PeerAnswer {
  version: string;
  seconds: number;
  heights: number[][][];
}

/** `hawkes-em` beside tick's HawkesEM, on one thread. Flags: `--environment DIR`, which keeps the installed peer. */
export async function run(context: BenchmarkContext): Promise<BenchmarkResult> {
  const harness = new Harness(context, ["tick", "numpydoc", "six"]);
  const rows = [];
  try {
    for (const marks of [1, 5]) rows.push(await compare(harness, marks));
  } finally {
    harness.dispose();
  }
  const table = markdownTable(
    ["Marks", "Events", "Iterations", "CPU seconds", `Those of ${rows[0].peer}`, "Greatest difference of a height"],
    rows.map((row) => [
      row.marks,
      row.events.toLocaleString("en-US"),
      row.iterations,
      row.seconds.toFixed(2),
      row.peerSeconds.toFixed(2),
      `${(100 * row.difference).toFixed(2)}% of the peak`,
    ]),
  );
  return { json: { rows }, markdown: table };
}

async function compare(harness: Harness, marks: number) {
  const log = twoHumps(marks);
  const [{ times, marks: own }] = log.sequences;
  writeFileSync(join(harness.folder, "times.bin"), times);
  writeFileSync(join(harness.folder, "marks.bin"), own);
  const timings: number[] = [];
  let heights: number[] = [];
  let iterations = 0;
  for (let repeat = 0; repeat < REPEATS; repeat++) {
    const request = { model: "hawkes-em", options: SETTINGS };
    const [{ model, summary }, seconds] = await withCpuSeconds(() => fit({ train: log }, request));
    timings.push(seconds);
    iterations = Number(model.state.facts?.steps);
    heights = (summary.parameters as { kernels: Pick<PeerAnswer, "heights"> }).kernels.heights.flat(2);
  }
  const request = { ...SETTINGS, iterations, repeats: REPEATS, folder: harness.folder };
  const peer = await harness.python<PeerAnswer>("benchmarks/hawkes-em/tick_em_side.py", request, 1);
  const differences = peer.heights.flat(2).map((height, cell) => Math.abs(height - heights[cell]));
  return {
    marks,
    events: times.length,
    iterations,
    peer: peer.version,
    seconds: Math.min(...timings),
    peerSeconds: peer.seconds,
    difference: Math.max(...differences) / Math.max(...heights),
  };
}

/** One event a unit of time. Each has offspring of the next mark, half about 1 later and half about 4 later. */
function twoHumps(marks: number): EventLog {
  const random = new Random(marks);
  const events: { time: number; mark: number }[] = [];
  for (let time = 0; time < EVENTS; time += random.exponential() / (1 - BRANCHING_RATIO)) {
    events.push({ time, mark: Math.floor(marks * random.uniform()) });
  }
  for (const { time, mark } of events) {
    for (let mass = random.exponential(); mass < BRANCHING_RATIO; mass += random.exponential()) {
      const child = time + Math.abs((mass < BRANCHING_RATIO / 2 ? 1 : 4) + 0.3 * random.normal());
      if (child < EVENTS) events.push({ time: child, mark: (mark + 1) % marks });
    }
  }
  events.sort((a, b) => a.time - b.time);
  const times = Float64Array.from(events, ({ time }) => time);
  return {
    sequences: [{ id: "0", times, marks: Int32Array.from(events, ({ mark }) => mark) }],
    marks: Array.from({ length: marks }, (_, mark) => String(mark)),
    clock: { kind: "number" },
  };
}
