import { expect } from "vitest";
import { loadBackend } from "../backend";
import { type Shape, type Tensor, tf } from "../tensorflow";

/** An input as plain data, so that each back end can be given its own copy. */
export interface TestInput {
  shape: Shape;
  values: Float32Array | Int32Array;
  /** No gradient is taken for it. */
  constant?: boolean;
}

interface Outcome {
  shape: Shape;
  values: ArrayLike<number>;
}

let state = 1;

/** Uniform values, the same on every run. */
export function randomTensor(shape: Shape, low = -1, high = 1): TestInput {
  const values = Float32Array.from({ length: shape.reduce((a, b) => a * b, 1) }, () => {
    state = (state * 48271) % 2147483647;
    return low + ((high - low) * state) / 2147483647;
  });
  return { shape, values };
}

/** Uniform int32 values in [0, limit). */
export function randomIndices(shape: Shape, limit: number): TestInput {
  return { shape, values: Int32Array.from(randomTensor(shape, 0, limit - 1e-3).values), constant: true };
}

export function constant(input: TestInput): TestInput {
  return { ...input, constant: true };
}

/**
 * Holds `operation` on the loaded back end to the same on the pure JavaScript one, which shares no kernel with it and
 * runs plain versions: in every output, and in the gradient of a fixed mixture of the outputs for every input.
 * `tolerance` is relative to each tensor's largest value. It also fails if the operation leaks a tensor.
 */
export async function expectFusedMatchesPlain(
  operation: (...inputs: Tensor[]) => Tensor | Tensor[],
  inputs: TestInput[],
  tolerance = 1e-4,
): Promise<void> {
  await loadBackend();
  const backend = tf.getBackend();
  const tensorsBefore = tf.memory().numTensors;
  const actual = evaluate(operation, inputs);
  expect(tf.memory().numTensors, "tensors left behind").toBe(tensorsBefore);
  await tf.setBackend("cpu");
  let expected: Map<string, Outcome>;
  try {
    expected = evaluate(operation, inputs);
  } finally {
    await tf.setBackend(backend);
  }
  for (const [what, { shape, values }] of expected) {
    const found = actual.get(what);
    expect(found?.shape, `shape of ${what}`).toEqual(shape);
    let scale = 1e-2;
    let error = 0;
    for (let i = 0; i < values.length; i++) {
      scale = Math.max(scale, Math.abs(values[i]));
      error = Math.max(error, Math.abs(values[i] - (found?.values[i] ?? Number.NaN)));
    }
    expect(error / scale, `relative error of ${what}`).toBeLessThan(tolerance);
  }
}

function evaluate(operation: (...inputs: Tensor[]) => Tensor | Tensor[], inputs: TestInput[]): Map<string, Outcome> {
  const outcomes = new Map<string, Outcome>();
  const record = (what: string, tensor: Tensor): void => {
    outcomes.set(what, { shape: tensor.shape, values: tensor.dataSync() });
  };
  tf.tidy(() => {
    const tensors = inputs.map(({ shape, values }) => tf.tensor(values, shape));
    const run = (): Tensor[] => [operation(...tensors)].flat();
    for (const [i, output] of run().entries()) record(`output ${i}`, output);
    const free = tensors.filter((_, i) => !inputs[i].constant);
    if (free.length === 0) return;
    const mixture = (): Tensor =>
      tf.addN(
        run().map((output, i) => {
          record(`output ${i} while training`, output);
          const weights = Float32Array.from({ length: output.size }, (_, j) => Math.sin(1 + i + 2.4 * j));
          return tf.sum(tf.mul(output, tf.tensor(weights, output.shape)));
        }),
      );
    for (const [i, gradient] of tf.engine().gradients(mixture, free).grads.entries()) {
      record(`the gradient of input ${tensors.indexOf(free[i])}`, gradient ?? tf.zerosLike(free[i]));
    }
  });
  return outcomes;
}
