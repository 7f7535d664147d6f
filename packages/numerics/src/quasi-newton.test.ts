import { describe, expect, it } from "vitest";
import { choleskySolver, multiply, spectralRadius } from "./linear-algebra";
import { minimize, minimizeInSteps, type Objective, type SolverState } from "./quasi-newton";

const rosenbrock: Objective = ([x, y], gradient) => {
  gradient.set([-400 * x * (y - x * x) - 2 * (1 - x), 200 * (y - x * x)]);
  return 100 * (y - x * x) ** 2 + (1 - x) ** 2;
};

describe("the quasi-Newton solver", () => {
  it("follows a curved valley to its lowest point", () => {
    const { point, converged } = minimize(rosenbrock, [-1.2, 1], { tolerance: 1e-14 });
    expect(converged).toBe(true);
    expect([...point]).toEqual([expect.closeTo(1, 5), expect.closeTo(1, 5)]);
  });

  it("stops exactly on a bound that is in the way", () => {
    const { point } = minimize(rosenbrock, [-1.2, 1], { upper: Float64Array.of(0.5, 10), tolerance: 1e-14 });
    expect([...point]).toEqual([0.5, expect.closeTo(0.25, 6)]);
  });

  it("backs away from points where the objective is not finite", () => {
    const { point } = minimize(
      ([x], gradient) => {
        gradient[0] = 100 - 1 / x;
        return 100 * x - Math.log(x);
      },
      [0.5],
    );
    expect(point[0]).toBeCloseTo(0.01, 6);
  });

  it("needs only a few steps on a badly scaled problem whose curvature it is told", () => {
    const matrix = Float64Array.of(1e10, 99_999, 99_999, 1);
    const bowl: Objective = (point, gradient) => {
      gradient.set(multiply(matrix, point));
      return (point[0] * gradient[0] + point[1] * gradient[1]) / 2;
    };
    const { value, iteration } = minimize(bowl, [1e-5, 3], { curvature: { blocks: [{ indices: [0, 1], matrix }] } });
    expect(value).toBeLessThan(1e-15);
    expect(iteration).toBeLessThan(6);
  });

  it("goes on from a copied state exactly as it would have", async () => {
    const statesFrom = async (start: Float64Array | SolverState): Promise<SolverState[]> => {
      const states = [];
      const curvatureAt = async ([x]: Float64Array) => ({ diagonal: Float64Array.of(2 + 800 * x * x, 200) });
      for await (const state of minimizeInSteps(rosenbrock, start, { curvatureAt })) states.push(state);
      return states;
    };
    const states = await statesFrom(Float64Array.of(-1.2, 1));
    for (const stop of [5, 8]) expect(await statesFrom(structuredClone(states[stop]))).toEqual(states.slice(stop + 1));
  });
});

describe("linear algebra", () => {
  it("solves a positive definite system", () => {
    const matrix = Float64Array.of(4, 2, 1, 2, 5, 3, 1, 3, 6);
    expect([...multiply(matrix, choleskySolver(matrix)([1, -2, 3]))]).toEqual(
      [1, -2, 3].map((x) => expect.closeTo(x, 12)),
    );
  });

  it("finds the spectral radius of a matrix whose marks alternate", () => {
    expect(
      spectralRadius([
        [0, 2],
        [0.125, 0],
      ]),
    ).toBeCloseTo(0.5, 10);
  });
});
