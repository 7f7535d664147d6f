import { fit, simulateProcess } from "@aftershock/inference";
import { expect, it } from "vitest";

const MARKS = 30;

async function fitted(links: [target: number, source: number][], request: object = {}) {
  const branching = Array.from({ length: MARKS }, () => new Array<number>(MARKS).fill(0));
  for (const [target, source] of links) branching[target][source] = 0.5;
  const baseline = new Array<number>(MARKS).fill(1 / MARKS);
  const { log } = await simulateProcess("hawkes", { baseline, branching, decay: 2 }, { events: 2000 });
  const { summary } = await fit(log, { model: "hawkes", ...request });
  return summary.parameters as {
    branching: number[][];
    spectralRadius: number;
    decay: number;
    standardErrors: { decay: number };
  };
}

it("finds no excitation among independent marks, where the plain fit finds much", async () => {
  expect((await fitted([], { options: { sparse: false } })).spectralRadius).toBeGreaterThan(0.15);
  for (const request of [{}, { refit: true }, { split: "100/0/0" }]) {
    expect((await fitted([], request)).spectralRadius).toBeLessThan(0.02);
  }
});

it("keeps the true links at their size, and next to no others", async () => {
  const links: [number, number][] = [
    [1, 1],
    [4, 9],
    [20, 7],
  ];
  const { branching, decay, standardErrors } = await fitted(links);
  const kept = branching.flatMap((row, target) =>
    row.flatMap((ratio, source) => (ratio > 0 ? [[target, source]] : [])),
  );
  expect(kept).toEqual(expect.arrayContaining(links));
  expect(kept.length - links.length).toBeLessThan(0.003 * MARKS ** 2);
  for (const [target, source] of links) expect(Math.abs(branching[target][source] - 0.5)).toBeLessThan(0.25);
  expect(Math.abs(decay - 2)).toBeLessThan(3 * standardErrors.decay);
});
