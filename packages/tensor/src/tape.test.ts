import { beforeAll, expect, it } from "vitest";
import { loadBackend } from "./backend";
import { dense } from "./ops/dense";
import { gradients } from "./tape";
import { type Tensor, tf } from "./tensorflow";
import { randomTensor } from "./testing/oracle";

beforeAll(loadBackend);

const draw = (...shape: number[]): Tensor => tf.tensor(randomTensor(shape).values, shape);

it("gives TensorFlow.js's own gradients where paths fork and join, and keeps no other tensor", () => {
  tf.tidy(() => {
    const x = draw(7, 6);
    const weight = draw(6, 6);
    const unused = draw(2);
    const loss = (): Tensor => {
      const hidden = dense(x, weight, null, "gelu");
      const [left] = tf.split(tf.add(tf.add(hidden, hidden), dense(hidden, weight, null)), 2, 1);
      return tf.add(tf.sum(tf.mul(tf.logSoftmax(left), left)), tf.sum(tf.gather(x, [1, 1, 4])));
    };
    const expected = tf.valueAndGrads(loss)([x, weight]);
    const before = tf.memory();
    const { value, grads } = gradients(loss, [x, weight, unused]);

    expect(value.dataSync()).toEqual(expected.value.dataSync());
    for (const [i, gradient] of expected.grads.entries()) {
      expect([...(grads[i]?.dataSync() ?? [])]).toEqual([...gradient.dataSync()].map((y) => expect.closeTo(y, 4)));
    }
    expect(grads[2]).toBeUndefined();
    tf.dispose([value, grads as Tensor[]]);
    expect(tf.memory()).toEqual(before);
  });
});

it("leaves nothing behind when the loss throws", () => {
  tf.tidy(() => {
    const x = draw(3, 3);
    const before = tf.memory();
    expect(() => gradients(() => dense(dense(x, x, null), draw(2, 2), null), [x])).toThrow("must have [3, any]");
    expect(tf.memory()).toEqual(before);
    expect(gradients(() => tf.sum(x), [x]).grads[0]?.dataSync()).toEqual(new Float32Array(9).fill(1));
  });
});
