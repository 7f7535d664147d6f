import { expect } from "vitest";

/** The central difference of `f` at 0. */
export function slopeOf(f: (shift: number) => number, step = 1e-5): number {
  return (f(step) - f(-step)) / (2 * step);
}

/** Holds every entry of a gradient to the central difference of the value. */
export async function expectExactGradient(
  evaluate: (point: Float64Array) => Promise<{ value: number; gradient: Float64Array }>,
  point: Float64Array,
): Promise<void> {
  const step = 1e-6;
  const { gradient } = await evaluate(point);
  for (const [index, slope] of gradient.entries()) {
    const [above, below] = await Promise.all(
      [step, -step].map((shift) => evaluate(point.with(index, point[index] + shift))),
    );
    const difference = (above.value - below.value) / (2 * step);
    expect(Math.abs(slope - difference) / (1 + Math.abs(slope)), `entry ${index}`).toBeLessThan(1e-5);
  }
}
