import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { Random } from "@aftershock/base";
import { simulateProcess } from "@aftershock/inference";
import { sum } from "@aftershock/numerics";
import { createProcess, logLikelihood } from "@aftershock/process";
import type { Comparison, Harness } from "./harness";
import type { HawkesAnswer, HawkesRequest } from "./hawkes-side";

const MARKS = 10;
/** Each mark's rate is then 0.2 / (1 − 0.6), which gives a million events in all. */
const BASELINE = 0.2;
const TRIGGERED_SHARE = 0.6;
const HORIZON = 200_000;
const DECAY = 3;
const REPEATS = 3;

/** The ways to fit with tick, by their names in tick_side.py. Least squares stops short of the maximum likelihood. */
const ROUTES = {
  learner: "hawkes fit",
  scipy: "hawkes fit, against tick's likelihood under SciPy's L-BFGS-B",
  "least-squares": "hawkes fit, against tick's least squares",
};

/** Half of the links between marks are absent. */
function drawBranching(): number[][] {
  const random = new Random(0);
  return Array.from({ length: MARKS }, () => {
    const row = Array.from({ length: MARKS }, () => (random.uniform() < 0.5 ? 0 : random.uniform()));
    return row.map((entry) => (TRIGGERED_SHARE * entry) / sum(row));
  });
}

/** Fitting and simulating a million events with 10 marks. Both sides are given the decay, which tick cannot learn. */
export async function compareWithTick(harness: Harness, threads: number): Promise<Comparison[]> {
  const truth = { baseline: new Array<number>(MARKS).fill(BASELINE), branching: drawBranching(), decay: DECAY };
  const { log } = await simulateProcess("hawkes", truth, { horizon: HORIZON, maxEvents: 10_000_000 });
  writeFileSync(join(harness.folder, "times.bin"), log.sequences[0].times);
  writeFileSync(join(harness.folder, "marks.bin"), log.sequences[0].marks);

  const request = (task: HawkesRequest["task"]): HawkesRequest => ({
    ...truth,
    task,
    horizon: HORIZON,
    folder: harness.folder,
    repeats: REPEATS,
  });
  const runOwn = (task: HawkesRequest["task"]) =>
    harness.node<HawkesAnswer>("benchmarks/peers/hawkes-side.ts", request(task), threads);
  const runPeer = (task: HawkesRequest["task"], route?: string) =>
    harness.python<HawkesAnswer>("benchmarks/peers/tick_side.py", { ...request(task), route, threads }, threads);
  const score = ({ estimates }: HawkesAnswer): number | undefined =>
    estimates &&
    logLikelihood(
      createProcess("hawkes", { baseline: estimates.baseline, branching: estimates.branching, decay: DECAY }),
      log,
    );
  const compare = (name: string, own: HawkesAnswer, peer: HawkesAnswer): Comparison => ({
    name,
    peer: peer.version,
    threads,
    seconds: own.seconds,
    peerSeconds: peer.seconds,
    ratio: peer.seconds / own.seconds,
    peakMegabytes: own.peakMegabytes,
    peerPeakMegabytes: peer.peakMegabytes,
    peerLogLikelihood: score(peer),
  });

  const comparisons: Comparison[] = [];
  const fitted = await runOwn("fit");
  const reached = score(fitted);
  for (const [route, name] of Object.entries(ROUTES)) {
    comparisons.push({ ...compare(name, fitted, await runPeer("fit", route)), logLikelihood: reached });
  }
  return [...comparisons, compare("hawkes simulation", await runOwn("simulate"), await runPeer("simulate"))];
}
