import { expect, it } from "vitest";
import { combineStudies } from "./combine";
import { planStudy } from "./plan";
import type { StudyCell } from "./results";
import { summarizeStudy } from "./summarize";

const scored = { part: "test", events: { train: 9, validation: 9, test: 20 }, marks: 1, timeUnit: null } as const;

/** Twenty blocks of one event, each with the same scores. */
function cell(logLikelihood?: number, space?: number): StudyCell {
  const blocks = (value: number) => new Array<number>(20).fill(value);
  const plain = { scored, cpuSeconds: 0, warnings: [] };
  if (logLikelihood === undefined) return { ...plain, metrics: { rmse: 1 } };
  const scores = { fingerprint: "", events: blocks(1), logLikelihood: blocks(logLikelihood) };
  if (space === undefined) return { ...plain, scores, metrics: { logLikelihood, rmse: 2 } };
  const metrics = { logLikelihood: logLikelihood + space, spaceLogLikelihood: space };
  return { ...plain, scores: { ...scores, spaceLogLikelihood: blocks(space) }, metrics };
}

const models = ["a=poisson", "b=poisson", "c=poisson"];

it("reads labels, options and objectives, and shares options among the models that have them", () => {
  const typed = ["poisson", "hawkes:l1=2,objective=sm", "No: x=1=hhp:ablation=latent,epochs=3"];
  expect(planStudy({ models: typed, options: { epochs: 9, width: 4 } }).models).toEqual([
    { model: "poisson", label: "poisson", objective: "mle", options: {} },
    { model: "hawkes", label: "hawkes:objective=sm,l1=2", objective: "sm", options: { l1: 2 } },
    { model: "hhp", label: "No: x=1", objective: "mle", options: { ablation: "latent", epochs: 3, width: 4 } },
  ]);
  expect(() => planStudy({ models: ["poisson"], options: { epochs: 1 } })).toThrow(/has the option "epochs"/);
  expect(() => planStudy({ models: ["poisson", "poisson"] })).toThrow(/twice/);
});

it("leaves a failed fit out of its row, and a model with no likelihood out of that ranking", () => {
  const cells = [cell(1), cell(5), cell(), cell(3), { error: "It diverged." }, cell()];
  const { rows, warnings, comparisons } = summarizeStudy("x", { models, seeds: 2 }, cells);
  expect(rows.map(({ seeds, rank }) => [seeds, rank])).toEqual([
    [2, 2],
    [1, 1],
    [2, null],
  ]);
  expect(rows[0].metrics.logLikelihood).toEqual({ mean: 2, deviation: Math.SQRT2, rank: 2 });
  expect(rows.map(({ metrics }) => metrics.rmse.rank)).toEqual([2.5, 2.5, 1]);
  expect(warnings).toEqual([expect.stringMatching(/^b failed with seed 1.*It diverged/)]);
  expect(comparisons).toMatchObject([{ first: "b", second: "a", difference: 3, seedPValue: null }]);
});

it("calls no difference clear that the seeds do not bear out", () => {
  const cells = [cell(3), cell(1), cell(0), cell(0), cell(1), cell(0)];
  const { comparisons } = summarizeStudy("x", { models, seeds: 2 }, cells);
  expect(comparisons.every(({ pValue }) => pValue < 0.01)).toBe(true);
  expect(comparisons.filter(({ isClear }) => isClear)).toMatchObject([{ first: "b", second: "c" }]);
});

it("ranks models of positions with the others by time and mark alone", () => {
  const mixed = summarizeStudy("x", { models, seeds: 1 }, [cell(1), cell(2, -9), cell(0, -3)]);
  expect(mixed.rows.map(({ rank, metrics }) => [rank, metrics.logLikelihood.rank])).toEqual([
    [2, null],
    [1, 2],
    [3, 1],
  ]);
  const other = summarizeStudy("x", { models, seeds: 1 }, [cell(3), cell(2), cell()]);
  const { ranks, data } = combineStudies([mixed, other]);
  expect(data.map(({ name }) => name)).toEqual(["x", "x (2)"]);
  expect(ranks).toEqual(["a", "b"].map((label) => ({ label, meanRank: 1.5 })));
});
