import { checkShape, fusedOp } from "../fused-op";
import { type Tensor, tf } from "../tensorflow";
import { checkRecurrence, plainScan } from "./recurrent";

function relaxed([start, target, rateLogit]: Tensor[], wait: Tensor): Tensor {
  return tf.add(target, tf.mul(tf.sub(start, target), tf.exp(tf.mul(tf.softplus(rateLogit), tf.neg(wait)))));
}

const relaxOp = fusedOp<3 | 4>({
  name: "relax",
  constants: [1],
  plan([states, waits], parts) {
    const [rows, points] = checkShape("relax: waits", waits, [-1, -1]);
    const width = Math.max(1, Math.floor(states[1] / parts));
    checkShape("relax: states", states, [rows, parts * width]);
    return { outputs: [[rows, points, width]] };
  },
  plain([states, waits], parts) {
    const state = tf.split(tf.expandDims(states, 1), parts, 2);
    const value = relaxed(state, tf.expandDims(waits, 2));
    return [parts === 4 ? tf.mul(state[3], tf.tanh(value)) : value];
  },
});

/**
 * target + (start − target) · exp(−softplus(rateLogit) · wait): [rows, points, width]. `states` holds the start, the
 * target and the rate's logit: [rows, 3·width]. waits: [rows, points].
 */
export function relax(states: Tensor, waits: Tensor): Tensor {
  return relaxOp([states, waits], 3)[0];
}

/** The hidden state of `continuousLstm` at some waits [rows, points] after its states [rows, 4·width]. */
export function continuousLstmHidden(states: Tensor, waits: Tensor): Tensor {
  return relaxOp([states, waits], 4)[0];
}

const scanOp = fusedOp({
  name: "continuousLstm",
  constants: [1],
  plan([projected, gaps, hidden, cell, target, recurrent]) {
    const [batch, length, width] = checkRecurrence("continuousLstm", 7, projected, hidden, recurrent);
    checkShape("continuousLstm: gaps", gaps, [batch, length]);
    for (const part of [cell, target]) checkShape("continuousLstm: the initial state", part, hidden);
    const rows = (parts: number) => [batch, length, parts * width];
    return { outputs: [rows(4)], saved: [rows(1), rows(1), rows(5)] };
  },
  plain([projected, gaps, firstHidden, firstCell, firstTarget, recurrent]) {
    const nextGaps = tf.expandDims(
      tf.slice(
        tf.pad(gaps, [
          [0, 0],
          [0, 1],
        ]),
        [0, 1],
      ),
      2,
    );
    const states = plainScan(
      [projected, nextGaps],
      [firstHidden, firstCell, firstTarget],
      ([input, gap], [hidden, cell, target]) => {
        const sums = tf.split(tf.add(input, tf.matMul(hidden, recurrent)), 7, 1);
        const [write, forget, writeTarget, forgetTarget, read] = [0, 1, 2, 3, 6].map((gate) => tf.sigmoid(sums[gate]));
        const candidate = tf.tanh(sums[4]);
        const start = tf.add(tf.mul(forget, cell), tf.mul(write, candidate));
        const aim = tf.add(tf.mul(forgetTarget, target), tf.mul(writeTarget, candidate));
        const reached = relaxed([start, aim, sums[5]], gap);
        return [tf.mul(read, tf.tanh(reached)), reached, aim, tf.concat([start, aim, sums[5], read], 1)];
      },
    );
    return [states[3]];
  },
});

/**
 * The continuous-time LSTM of Mei and Eisner, whose cell relaxes towards a target between events. Returns the state just
 * after each event (cell, target, rate's logit, output gate): [batch, length, 4·width].
 *
 * @param projected The events' share of the gates (input, forget, the same two for the target, candidate, rate,
 *   output) with their bias: [batch, length, 7·width].
 * @param gaps The time before each event: [batch, length].
 * @param recurrent [width, 7·width]
 * @param previous The state after the event before these: [batch, 4·width]. Default: zeros.
 */
export function continuousLstm(projected: Tensor, gaps: Tensor, recurrent: Tensor, previous?: Tensor): Tensor {
  return tf.tidy(() => {
    const batch = projected.shape[0];
    const width = recurrent.shape[0];
    if (!previous) return scanOp([projected, gaps, ...Array(3).fill(tf.zeros([batch, width])), recurrent])[0];
    const state = tf.split(previous, 4, 1);
    const cell = relaxed(state, tf.slice(gaps, [0, 0], [batch, 1]));
    return scanOp([projected, gaps, tf.mul(state[3], tf.tanh(cell)), cell, state[1], recurrent])[0];
  });
}
