import { type EventSequence, sliceEvents } from "@aftershock/events";
import { burstyLog, streamOf } from "@aftershock/models/testing";
import { sum } from "@aftershock/numerics";
import type { LawBlock, PointProcess } from "@aftershock/process";
import { createProcess, logLikelihood, modelRegistry } from "@aftershock/process";
import { beforeAll, describe, expect, it, vi } from "vitest";
import { type FitResult, fit } from "../fitting/fit";
import { loadModel, saveModel } from "../fitting/model-file";
import { simulateProcess } from "../forecasting/simulate-process";
import { mixtureProcess } from "./mixture-process";
import { chooseWeights } from "./mixture-weights";
import { readTogether } from "./read-together";
import { shortlist } from "./shortlist";

describe("a mixture", () => {
  it("has the mean of its members' densities, and not of their intensities", () => {
    const members = [1, 5].map((rates) => ({
      process: createProcess("poisson", { rates }).process,
      weight: 0.5,
      places: false,
    }));
    const model = {
      ...createProcess("poisson", { rates: 1 }),
      process: mixtureProcess(members, { marks: ["event"], meanGap: 1 }),
    };
    expect(logLikelihood(model, streamOf([0, 0.7]))).toBeCloseTo(
      Math.log((Math.exp(-0.7) + 5 * Math.exp(-3.5)) / 2),
      10,
    );
  });

  it("reads each prefix once, even if its members take the sequences in opposite orders", () => {
    /** Its intensity spells out which history a row holds. */
    const labelling = (size: number, isReversed: boolean): PointProcess => ({
      ...createProcess("poisson").process,
      *read(sequences: EventSequence[], from: ArrayLike<number> = []): Generator<LawBlock> {
        const order = isReversed ? [...sequences.keys()].reverse() : [...sequences.keys()];
        const prefixes = order.flatMap((index) =>
          Array.from(sequences[index].times, (_, event) => [index, event + 1]).filter(
            ([, seen]) => seen >= from[index],
          ),
        );
        for (let start = 0; start < prefixes.length; start += size) {
          const block = prefixes.slice(start, start + size);
          const labels = block.map(([index, seen]) => 100 * Number(sequences[index].id) + seen);
          const law = {
            size: block.length,
            intensity: ({ rows }: { rows: Int32Array }) => Float64Array.from(rows, (row) => labels[row]),
          };
          yield {
            sequence: Int32Array.from(block, ([index]) => index),
            seen: Int32Array.from(block, ([, seen]) => seen),
            law,
          };
        }
      },
    });
    const { sequences } = burstyLog(5, 14);
    const found: number[] = [];
    for (const { sequence, seen, laws, rows } of readTogether([labelling(4, false), labelling(7, true)], sequences)) {
      const labels = Array.from(seen, (count, row) => 100 * sequence[row] + count);
      for (const [index, law] of laws.entries())
        expect([...law.intensity({ rows: rows[index], waits: new Float64Array(0) })]).toEqual(labels);
      found.push(...labels);
    }
    expect(found.sort((a, b) => a - b)).toEqual(
      sequences.flatMap(({ times }, index) => Array.from(times, (_, event) => 100 * index + event + 1)),
    );
  });

  it("weighs models by the events that each explains, and is not used for a negligible gain", () => {
    const terms = (isGood: (term: number) => boolean): Float64Array =>
      Float64Array.from({ length: 400 }, (_, term) => (isGood(term) ? 0 : -30));
    const { weights } = chooseWeights([
      terms((term) => term % 4 > 0),
      terms(() => false),
      terms((term) => term % 4 === 0),
    ]);
    expect(weights).toEqual([expect.closeTo(0.75, 6), 0, expect.closeTo(0.25, 6)]);
    expect(chooseWeights([Float64Array.of(-1, -2.01), Float64Array.of(-2, -1)]).weights).toEqual([0, 1]);
  });
});

describe("auto", () => {
  const data = burstyLog(40, 22);
  const request = { options: { space: false } };
  const checkpoints: Uint8Array[] = [];
  const epochs: number[] = [];
  let result: FitResult;
  beforeAll(async () => {
    result = await fit(data, request, {
      onEpoch({ epoch }, checkpoint) {
        epochs.push(epoch);
        if (checkpoint && epoch % 20 === 0) checkpoints.push(checkpoint());
      },
    });
  });

  it("shows what it tried, and does at least as well as the best of that", () => {
    const { candidates = [], metrics } = result.summary;
    const best = Math.max(
      ...candidates
        .filter(({ outcome }) => outcome !== "dropped")
        .map((one) => one.validationLogLikelihood ?? -Infinity),
    );
    expect(candidates.map(({ model }) => model)).toEqual(
      expect.arrayContaining(["poisson", "hawkes", "marked-lnm", "hhp"]),
    );
    expect(metrics.validation?.logLikelihood).toBeGreaterThanOrEqual(best - 1e-6);
    expect(sum(candidates.filter(({ outcome }) => outcome === "chosen").map(({ weight }) => weight))).toBeCloseTo(1, 9);
    expect(epochs).toEqual(epochs.map((_, index) => index + 1));
  });

  it("ends the same when resumed from a checkpoint, without repeating its work", async () => {
    const repeated: number[] = [];
    const { summary } = await fit(data, request, {
      resume: checkpoints[1],
      onEpoch: ({ epoch }) => void repeated.push(epoch),
    });
    expect(repeated).toEqual(epochs.slice(40));
    expect(summary.metrics).toEqual(result.summary.metrics);
  });

  it("goes on from a saved choice when warm-started", async () => {
    const warmStart = await loadModel(saveModel(result.model));
    const { summary } = await fit(data, request, { warmStart });
    const chosen = result.summary.candidates?.filter(({ outcome }) => outcome === "chosen");
    expect(summary.candidates?.map(({ model }) => model)).toEqual(chosen?.map(({ model }) => model));
    expect(summary.metrics.validation?.logLikelihood).toBeGreaterThan(
      (result.summary.metrics.validation?.logLikelihood ?? 0) - 0.01,
    );
  });

  it("keeps the best epoch so far, and says so, when time runs out", async () => {
    const { summary } = await fit(
      data,
      { options: { space: false, budget: 20 } },
      {
        // The second epoch of a network seems to take the whole budget.
        onEpoch({ stage }) {
          if (stage === "marked-lnm") vi.spyOn(performance, "now").mockReturnValue(performance.now() + 10_000);
        },
      },
    ).finally(() => vi.restoreAllMocks());
    expect(summary.candidates?.find(({ model }) => model === "marked-lnm")).toMatchObject({
      epochs: 2,
      note: "cut short by the time budget",
    });
    expect(summary.warnings).toContainEqual(expect.stringMatching(/ran out of time/));
  });

  it("gives a small Hawkes sample a Hawkes model, with its parameters, even with no validation part", async () => {
    const { log } = await simulateProcess("hawkes", { baseline: 0.3, branching: 0.7, decay: 10 }, { events: 280 });
    const { model, summary } = await fit(log, { split: "90/10", options: { mixture: false } });
    expect(summary.candidates?.filter(({ outcome }) => outcome === "chosen").map((one) => one.model)).toEqual([
      "hawkes",
    ]);
    expect(summary.parameters).toHaveProperty("branching");
    expect(model.answers).toContain("explain");
    expect(summary.warnings).toContainEqual(expect.stringMatching(/held out 15%/));
  });

  it("fits even three events", async () => {
    const { summary } = await fit({ ...data, sequences: [sliceEvents(data.sequences[0], 0, 3)] }, request);
    expect(summary.candidates?.map(({ model }) => model)).toEqual(["poisson"]);
  });

  it("plans fewer models and epochs for a stream that the budget cannot cover", () => {
    const { entries, skipped } = shortlist(
      modelRegistry.all(),
      streamOf(new Float64Array(2e6).map((_, event) => event)),
      {
        budget: 240,
        space: true,
      },
    );
    expect(sum(entries.map(({ seconds }) => seconds))).toBeLessThan(240);
    expect(entries.find(({ definition }) => definition.name === "marked-lnm")?.options.epochs).toBeLessThan(20);
    expect(skipped.map(({ definition }) => definition.name)).toContain("s2p2");
  });
});
