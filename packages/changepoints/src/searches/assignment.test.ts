import fc from "fast-check";
import { expect, test } from "vitest";
import { segmentsOf } from "../timeline";
import { assignSteps } from "./assignment";

function* partitions(from: number, size: number, changes: number, least: number): Generator<number[]> {
  if (changes === 0) {
    if (size - from >= least) yield [];
    return;
  }
  for (let index = from + least; index < size; index++) {
    for (const later of partitions(index, size, changes - 1, least)) yield [index, ...later];
  }
}

test("the assignment step finds the best of all partitions", () => {
  const cases = fc
    .record({ regimes: fc.integer({ min: 1, max: 4 }), least: fc.integer({ min: 1, max: 3 }), slack: fc.nat(6) })
    .chain(({ regimes, least, slack }) => {
      const size = regimes * least + slack;
      const row = fc.array(fc.integer({ min: -20, max: 20 }), { minLength: size, maxLength: size });
      return fc.tuple(fc.array(row, { minLength: regimes, maxLength: regimes }), fc.constant(least));
    });
  const property = fc.property(cases, ([terms, least]) => {
    const size = terms[0].length;
    const total = (changes: number[]) =>
      segmentsOf(changes, size)
        .flatMap(([from, to], regime) => terms[regime].slice(from, to))
        .reduce((sum, term) => sum + term, 0);
    const all = [...partitions(0, size, terms.length - 1, least)];
    const found = assignSteps(terms, least);
    expect(all).toContainEqual(found);
    expect(total(found)).toBe(Math.max(...all.map(total)));
  });
  fc.assert(property, { seed: 8, numRuns: 400 });
});
