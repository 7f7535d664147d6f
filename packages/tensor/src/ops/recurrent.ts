import { checkShape, fusedOp } from "../fused-op";
import { type Shape, type Tensor, tf } from "../tensorflow";
import { ACTIVATIONS, activate } from "./activation";

/** Checks what all recurrences share, and returns the shape of their states: [batch, length, width]. */
export function checkRecurrence(
  name: string,
  gates: number,
  projected: Shape,
  initial: Shape,
  recurrent: Shape,
): Shape {
  const [batch, width] = checkShape(`${name}: the initial state`, initial, [-1, -1]);
  const [, length] = checkShape(`${name}: the projected inputs`, projected, [batch, -1, gates * width]);
  checkShape(`${name}: the recurrent weight`, recurrent, [width, gates * width]);
  if (length === 0) throw new RangeError(`${name}: there must be at least one step.`);
  return [batch, length, width];
}

/** Runs `step` along axis 1 of `inputs`, and stacks each part of the state after every step along that axis. */
export function plainScan(
  inputs: Tensor[],
  initial: Tensor[],
  step: (inputs: Tensor[], state: Tensor[]) => Tensor[],
): Tensor[] {
  // The gradient of `unstack` fails where there is one part.
  const steps = inputs.map((input) => (input.shape[1] === 1 ? [tf.squeeze(input, [1])] : tf.unstack(input, 1)));
  let state = initial;
  const states = steps[0].map((_, t) => {
    state = step(
      steps.map((input) => input[t]),
      state,
    );
    return state;
  });
  return state.map((_, part) =>
    tf.stack(
      states.map((each) => each[part]),
      1,
    ),
  );
}

const gruOp = fusedOp({
  name: "gru",
  plan([projected, initial, recurrent, bias]) {
    const [batch, length, width] = checkRecurrence("gru", 3, projected, initial, recurrent);
    checkShape("gru: the bias", bias, [3 * width]);
    return { outputs: [[batch, length, width]], saved: [[batch, length, 4 * width]] };
  },
  plain: ([projected, initial, recurrent, bias]) =>
    plainScan([projected], [initial], ([input], [state]) => {
      const x = tf.split(input, 3, 1);
      const h = tf.split(tf.add(tf.matMul(state, recurrent), bias), 3, 1);
      const [reset, update] = [0, 1].map((gate) => tf.sigmoid(tf.add(x[gate], h[gate])));
      const candidate = tf.tanh(tf.add(x[2], tf.mul(reset, h[2])));
      return [tf.add(candidate, tf.mul(update, tf.sub(state, candidate)))];
    }),
});

/**
 * A GRU's state after each step: [batch, length, width]. `projected` is the inputs' share of the gates (reset, update,
 * candidate): [batch, length, 3·width]. initial: [batch, width]; recurrent: [width, 3·width]; bias: [3·width].
 */
export function gru(projected: Tensor, initial: Tensor, recurrent: Tensor, bias: Tensor): Tensor {
  return gruOp([projected, initial, recurrent, bias])[0];
}

const lstmOp = fusedOp({
  name: "lstm",
  plan([projected, hidden, cell, recurrent]) {
    const states = checkRecurrence("lstm", 4, projected, hidden, recurrent);
    checkShape("lstm: the initial cell", cell, hidden);
    return { outputs: [states, states], saved: [projected] };
  },
  plain: ([projected, firstHidden, firstCell, recurrent]) =>
    plainScan([projected], [firstHidden, firstCell], ([input], [hidden, cell]) => {
      const [write, forget, candidate, read] = tf.split(tf.add(input, tf.matMul(hidden, recurrent)), 4, 1);
      const next = tf.add(tf.mul(tf.sigmoid(forget), cell), tf.mul(tf.sigmoid(write), tf.tanh(candidate)));
      return [tf.mul(tf.sigmoid(read), tf.tanh(next)), next];
    }),
});

/**
 * An LSTM's states after each step, both [batch, length, width]. `projected` is the inputs' share of the gates (input,
 * forget, candidate, output) with their bias: [batch, length, 4·width]. recurrent: [width, 4·width].
 */
export function lstm(
  projected: Tensor,
  hidden: Tensor,
  cell: Tensor,
  recurrent: Tensor,
): { hidden: Tensor; cell: Tensor } {
  const states = lstmOp([projected, hidden, cell, recurrent]);
  return { hidden: states[0], cell: states[1] };
}

const rnnOp = fusedOp<"tanh" | "relu">({
  name: "rnn",
  plan: ([projected, initial, recurrent], activation) => ({
    outputs: [checkRecurrence("rnn", 1, projected, initial, recurrent)],
    numbers: [ACTIVATIONS.indexOf(activation)],
  }),
  plain: ([projected, initial, recurrent], activation) =>
    plainScan([projected], [initial], ([input], [state]) => [
      activate(tf.add(input, tf.matMul(state, recurrent)), activation),
    ]),
});

/** h ← activation(projected + h · recurrent) at each step. projected and the result: [batch, length, width]. */
export function rnn(
  projected: Tensor,
  initial: Tensor,
  recurrent: Tensor,
  activation: "tanh" | "relu" = "tanh",
): Tensor {
  return rnnOp([projected, initial, recurrent], activation)[0];
}
