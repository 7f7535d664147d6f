import { Random } from "@aftershock/base";
import { describe, expect, it } from "vitest";
import { loadParentSums, type ParentKernel, ParentTree, plainSumParents, type SumParents } from ".";

const KERNEL: ParentKernel = { c: 0.01, p: 1.1, taper: 1e-3, power: 1.6 };
const COUNT = 5000;
const FLOOR = 1e-3;

/** Clusters within clusters, with weights that span orders of magnitude and some that are 0. */
const events = (() => {
  const random = new Random(1);
  const drawn: { time: number; logWeight: number; point: number[]; width: number }[] = [];
  for (let event = 0, time = 0; event < COUNT; event++) {
    time += random.exponential() ** 3 / 6;
    const near = random.uniform() < 0.8 ? drawn[event - Math.ceil(event ** random.uniform())] : undefined;
    const point = [0, 1, 2].map((axis) => (near?.point[axis] ?? 0) + (near ? 0.02 : 1) * random.normal());
    const size = random.exponential();
    const logWeight = event % 50 === 7 || (event >= 64 && event < 80) ? -Infinity : size - 6;
    drawn.push({ time, logWeight, point, width: 0.005 * Math.exp(0.3 * size) });
  }
  return drawn;
})();
const queries = events
  .map(({ time, point }, seen) => ({ seen, time, point, floor: FLOOR }))
  .filter((_, at) => at % 53 === 0);

function termsOf({ seen, time, point }: (typeof queries)[number]): number[] {
  const { c, p, taper, power } = KERNEL;
  return events.slice(0, seen).map((parent) => {
    const age = time - parent.time;
    const square = Math.hypot(parent.width, ...point.map((value, axis) => value - parent.point[axis])) ** 2;
    return Math.exp(parent.logWeight - taper * age) * (1 + age / c) ** -p * square ** -power;
  });
}
const terms = queries.map(termsOf);
const totals = terms.map((own) => own.reduce((sum, term) => sum + term, 0));

function treeOf(walk: SumParents, count = COUNT): ParentTree {
  const tree = new ParentTree(KERNEL, walk);
  for (const { time, logWeight, point, width } of events.slice(0, count)) tree.push(time, logWeight, point, width);
  return tree;
}

describe.each(["plain", "loaded"])("the %s walk", async (name) => {
  const walk = name === "plain" ? plainSumParents : await loadParentSums();
  const tree = treeOf(walk);

  it.each([
    [0, 1e-12],
    [1e-5, 3e-4],
    [1e-3, 1e-2],
  ])("with a tolerance of %d is within %d of brute force", (tolerance, error) => {
    for (const [query, { total }] of tree.sum(queries, { tolerance, window: 4 }).entries()) {
      expect(Math.abs(total - totals[query]) / (totals[query] + FLOOR)).toBeLessThan(error);
    }
  });

  it("finds the likeliest parent however coarse the sum is", () => {
    const found = tree.sum(queries, { tolerance: 1, window: 0, findsLikeliest: true });
    expect(found.map(({ likeliest }) => likeliest)).toEqual(terms.map((own) => own.indexOf(Math.max(...own))));
  });

  it("draws parents in proportion to their terms, and none where there are none", () => {
    const draws = 4000;
    const [none, ...found] = tree.sum(queries.slice(0, 30), { tolerance: 1e-3, window: 4, draws });
    expect(new Set(none.drawn)).toEqual(new Set([-1]));
    for (const [place, { drawn }] of found.entries()) {
      const own = terms[place + 1];
      const half = own.length / 2;
      const older = own.reduce((sum, term, event) => sum + (event < half ? term : 0), 0) / totals[place + 1];
      expect(drawn.filter((event) => event < half).length / draws).toBeCloseTo(older, 1);
      expect(drawn.every((event) => own[event] > 0)).toBe(true);
    }
  });

  it("gives the same sums whatever events come later", () => {
    const options = { tolerance: 1e-2, window: 4 };
    const early = queries.filter(({ seen }) => seen <= 1000);
    expect(treeOf(walk, 1000).sum(early, options)).toEqual(tree.sum(early, options));
  });
});

it("opens the same nodes on the native threads as in the plain walk", async () => {
  const options = { tolerance: 1e-2, window: 4, draws: 8 };
  const plain = treeOf(plainSumParents).sum(queries, options);
  for (const [query, { total, drawn }] of treeOf(await loadParentSums())
    .sum(queries, options)
    .entries()) {
    expect(Math.abs(total - plain[query].total)).toBeLessThanOrEqual(1e-12 * total);
    expect(drawn).toEqual(plain[query].drawn);
  }
});
