// The one ODE solver of the neural ODEs and the flows: the classical Runge–Kutta rule, with a fixed number of steps in
// training, and with steps that are halved until the result stands still everywhere else.
import { type Tensor, tf } from "@aftershock/tensor";

/** How a state [rows, width] moves, and the rate [rows, 1] of a quantity that is integrated along with it. */
export interface Motion {
  velocity: Tensor;
  rate?: Tensor;
}

/** `share` is how much of the span lies behind, from 0 to 1. */
export type Field = (state: Tensor, share: number) => Motion;

export interface Solution {
  end: Tensor;
  /** Of the field's `rate`, if it has one. */
  integral?: Tensor;
}

/** Two results agree if they differ by less than this, relative to 1 or their size. The finer errs by a fifteenth of it. */
const AGREEMENT = 5e-4;
const MOST_STEPS = 1024;

/** Follows a field over a span, which is one number or one for each row, [rows, 1]. A negative span goes back. */
export function solve(field: Field, start: Tensor, span: Tensor | number, steps: number): Solution {
  const part = (share: number): Tensor => tf.mul(span, share / steps);
  const whole = part(1);
  const half = part(1 / 2);
  const sixth = part(1 / 6);
  const advance = ({ end, integral }: Solution, step: number): Solution => {
    const first = field(end, step / steps);
    const second = field(tf.add(end, tf.mul(first.velocity, half)), (step + 0.5) / steps);
    const third = field(tf.add(end, tf.mul(second.velocity, half)), (step + 0.5) / steps);
    const fourth = field(tf.add(end, tf.mul(third.velocity, whole)), (step + 1) / steps);
    const change = (of: keyof Motion): Tensor => {
      const [a, b, c, d] = [first, second, third, fourth].map((motion) => motion[of] as Tensor);
      const middle = tf.add(b, c);
      return tf.mul(tf.add(tf.add(a, d), tf.add(middle, middle)), sixth);
    };
    const next = tf.add(end, change("velocity"));
    if (!first.rate) return { end: next };
    return { end: next, integral: integral ? tf.add(integral, change("rate")) : change("rate") };
  };
  let solution: Solution = { end: start };
  for (let step = 0; step < steps; step++) {
    const before = solution;
    solution = tf.tidy(() => ({ ...advance(before, step) }) as never);
  }
  return solution;
}

/**
 * The converged results [count, width] of `attempt`, which solves some of `count` problems with a number of steps. Each
 * problem's steps are doubled until its own result stands still, so that none depends on the others. It takes no gradient.
 */
export function converge(
  count: number,
  firstSteps: number,
  attempt: (problems: Int32Array, steps: number) => Tensor,
): Float32Array {
  const resultsOf = (problems: Int32Array, steps: number): Float32Array => {
    let results = new Float32Array(0);
    tf.tidy(() => {
      results = Float32Array.from(attempt(problems, steps).dataSync());
    });
    return results;
  };
  let open = Int32Array.from({ length: count }, (_, problem) => problem);
  if (count === 0) return new Float32Array(0);
  const results = resultsOf(open, firstSteps);
  const width = results.length / count;
  for (let steps = 2 * firstSteps; open.length > 0 && steps <= MOST_STEPS; steps *= 2) {
    const finer = resultsOf(open, steps);
    open = open.filter((problem, place) => {
      let moves = false;
      for (let column = 0; column < width; column++) {
        const value = finer[place * width + column];
        moves ||= Math.abs(value - results[problem * width + column]) > AGREEMENT * Math.max(1, Math.abs(value));
        results[problem * width + column] = value;
      }
      return moves;
    });
  }
  return results;
}
