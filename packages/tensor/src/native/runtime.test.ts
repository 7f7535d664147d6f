import { Random } from "@aftershock/base";
import type { BackendWasm } from "@tensorflow/tfjs-backend-wasm";
import { beforeAll, expect, it } from "vitest";
import { loadBackend } from "../backend";
import { dense } from "../ops/dense";
import { gradients } from "../tape";
import { type Tensor, tf } from "../tensorflow";
import { setThreads } from "./runtime";

beforeAll(loadBackend);

/** Far more calls than the queue holds, with uploads, stock kernels and reuse of memory between them. */
function churn(threads: number, steps: number): ArrayLike<number> {
  setThreads(threads);
  const random = new Random(1);
  const draw = (...shape: number[]): Tensor =>
    tf.tensor(
      new Float32Array(shape[0] * shape[1]).map(() => random.uniform() - 0.5),
      shape,
    );
  let weight = draw(47, 47);
  for (let step = 0; step < steps; step++) {
    const before = weight;
    weight = tf.tidy(() => {
      const x = tf.tile(draw(1 + Math.floor(random.uniform() * 30), 47), [41, 1]);
      const loss = () => tf.mean(tf.square(dense(dense(x, before, null, "tanh"), before, null)));
      const moved = tf.sub(before, gradients(loss, [before]).grads[0] as Tensor);
      return step % 25 === 0 ? tf.reverse(moved, 0) : moved;
    });
    before.dispose();
  }
  const values = weight.dataSync();
  weight.dispose();
  return values;
}

it("gives the same bits on any number of threads", () => {
  const alone = churn(1, 100);
  for (const threads of [2, 3]) expect(churn(threads, 100)).toEqual(alone);
});

it("needs no more memory for a long run than for a short one", () => {
  const heapBytes = (): number => (tf.backend() as BackendWasm).wasm.HEAPU8.length;
  churn(2, 200);
  const bytes = heapBytes();
  const counts = tf.memory();
  churn(2, 600);
  expect(tf.memory()).toEqual(counts);
  // The heap grows by a fifth at a time, and the queue's depth varies. One leaked tensor a step would be 70 MB.
  expect(heapBytes()).toBeLessThan(1.5 * bytes);
});

it.each([1, 2])("reports a kernel's error once, by the time its result is read, on %i thread(s)", (threads) => {
  setThreads(threads);
  const pick = (row: number) => tf.tidy(() => tf.exp(tf.gather(tf.zeros([3, 2]), [row])).arraySync());
  expect(() => pick(3)).toThrow("out of range");
  expect(pick(2)).toEqual([[1, 1]]);
});
