import { type Affine, dense, gru, lstm, rnn, type Tensor, tf } from "@aftershock/tensor";
import { affine } from "../layers";
import type { Encoder, NetworkContext, Steps } from "../network";
import { uniform, zeros } from "../training/parameters";
import { eventFeatures } from "./event-features";

const GATES = { rnn: 1, gru: 3, lstm: 4 };

export interface RecurrentOptions {
  cell: keyof typeof GATES;
  width: number;
  /** The prefix of the stored arrays. */
  name?: string;
  /** Describes each step as [batch * length, width]. Default: by its mark and gap. */
  features?: (steps: Steps) => Tensor;
}

/** A recurrent network over the steps. Its state is [batch * length, width]. */
export function recurrentEncoder(context: NetworkContext, options: RecurrentOptions): Encoder<Tensor> {
  const { parameters } = context;
  const { cell, width, name = "history", features } = options;
  const project = features
    ? (steps: Steps, { weight, bias }: Affine) =>
        tf.reshape(dense(features(steps), weight, bias), [steps.batch, steps.length, -1])
    : eventFeatures(context, `${name}.features`, width);
  const gates = GATES[cell] * width;
  // An LSTM starts with its forget gate open.
  const bias = (index: number) => (cell === "lstm" && Math.floor(index / width) === 1 ? 1 : 0);
  const input = affine(parameters, `${name}.input`, width, gates, { bias });
  const recurrent = parameters.define(`${name}.recurrent`, [width, gates], uniform(1 / Math.sqrt(width)));
  const recurrentBias = cell === "gru" ? parameters.define(`${name}.recurrentBias`, [gates], zeros) : undefined;

  /** Each part of the memory after every step, the output first. */
  const scan = (projected: Tensor, initial: Tensor[]): Tensor[] => {
    if (recurrentBias) return [gru(projected, initial[0], recurrent, recurrentBias)];
    if (cell === "rnn") return [rnn(projected, initial[0], recurrent)];
    const states = lstm(projected, initial[0], initial[1], recurrent);
    return [states.hidden, states.cell];
  };

  return {
    encode(steps, carry) {
      const initial = carry ?? Array(cell === "lstm" ? 2 : 1).fill(tf.zeros([steps.batch, width]));
      const states = scan(project(steps, input), initial);
      return { state: tf.reshape(states[0], [-1, width]), carry: lastSteps(states, steps) };
    },
  };
}

/** The last step of each tensor of rows: [batch, width]. Training never goes on from a carry, and is given none. */
export function lastSteps(tensors: Tensor[], { batch, length, random }: Steps): Tensor[] {
  if (random) return [];
  return tensors.map((rows) =>
    tf.reshape(tf.slice(tf.reshape(rows, [batch, length, -1]), [0, length - 1]), [batch, -1]),
  );
}
