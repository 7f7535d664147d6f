import {
  dense,
  type HyperHawkesDynamics,
  hyperHawkesEvolve,
  hyperHawkesScan,
  type Tensor,
  tf,
} from "@aftershock/tensor";
import { lastSteps, recurrentEncoder } from "../encoders/recurrent";
import { restingLogits, softplusIntensityHead } from "../heads/softplus-intensity";
import { inverseSoftplus, linear } from "../layers";
import type { Encoder, Network, NetworkContext } from "../network";
import { constant, type Initialiser, normal, uniform, zeros } from "../training/parameters";
import type { HyperHawkesOptions } from "./options";

/** For each row, the dynamics until the next event, and the state in their eigenbasis just after the row's own. */
export interface HyperHawkesState extends HyperHawkesDynamics {
  modes: Tensor;
}

export interface HyperHawkesNetwork extends Network<HyperHawkesState> {
  /** What each mark adds to the state: [marks, 2·size]. */
  impulses: Tensor;
  /** [2·size, marks] */
  readOut(): Tensor;
  /** [marks] */
  bias: Tensor;
}

type Context = NetworkContext<HyperHawkesOptions>;

/** The modes' first decay rates are spread over this range, per mean gap. */
const SLOWEST = 0.1;
const FASTEST = 10;

export function buildNetwork(context: Context): HyperHawkesNetwork {
  const { spec, parameters } = context;
  const marks = spec.marks.length;
  const isLatent = spec.options.ablation !== "latent";
  const size = 2 * Math.ceil((isLatent ? spec.options.stateSize : marks) / 2);
  const hypernetwork = dynamicsEncoder(context, size);
  const impulses = parameters.define("impulses", [marks, 2 * size], normal(0.3));
  const weight = isLatent ? parameters.define("readOut", [2 * size, marks], uniform(0.5 / Math.sqrt(size))) : undefined;
  const readOut = () => weight ?? tf.eye(2 * size, marks);
  const bias = parameters.define("bias", [marks], restingLogits(context));

  const encoder: Encoder<HyperHawkesState> = {
    encode(steps, carry) {
      const { batch, length } = steps;
      const { state: dynamics, carry: memory } = hypernetwork.encode(steps, carry?.slice(3));
      const gaps = tf.tensor2d(steps.gaps, [batch, length]);
      // The row of zeros is for the opening of a window, which is no event and so has no particle.
      const stepImpulses = tf.gather(tf.concat([impulses, tf.zeros([1, 2 * size])]), tf.tensor1d(steps.marks, "int32"));
      const modes = hyperHawkesScan(
        dynamics,
        stepImpulses,
        gaps,
        carry ? resume(carry, gaps) : tf.zeros([batch, 2 * size]),
      );
      const last = lastSteps([dynamics.rates, dynamics.angles, modes], steps);
      return { state: { ...dynamics, modes }, carry: [...last, ...memory] };
    },
  };

  const project = (state: HyperHawkesState, rows: Int32Array, waits: Tensor, offset: Tensor | null) =>
    dense(hyperHawkesEvolve(state, state.modes, rows, waits), readOut(), offset);
  const head = softplusIntensityHead<HyperHawkesState>(context, {
    logits: (state, rows, waits) => project(state, rows, waits, bias),
    logitJet(state, rows, waits) {
      const once = differentiate(state);
      return {
        value: project(state, rows, waits, bias),
        first: project(once, rows, waits, null),
        second: project(differentiate(once), rows, waits, null),
      };
    },
  });
  const loss: typeof head.loss = (state, targets, sampling) => {
    const lengths = tf.sqrt(tf.add(tf.sum(tf.square(impulses), 1), 1e-6));
    const penalty = tf.mul(tf.mean(lengths), spec.options.impulsePenalty * targets.marks.length);
    return tf.sub(penalty, head.logLikelihood(state, targets, sampling));
  };
  return { encoder, head: { ...head, loss }, impulses, readOut, bias };
}

/** The hypernetwork: D = −softplus(linear(z))·u and the angles of V, from a GRU's state z. Ablations make them constant. */
function dynamicsEncoder(context: Context, size: number): Encoder<HyperHawkesDynamics> {
  const { parameters } = context;
  const { width, rotations, ablation } = context.spec.options;
  const history =
    ablation === "none" || ablation === "stateful" ? recurrentEncoder(context, { cell: "gru", width }) : undefined;
  const logDecays = parameters.define("logDecays", [size], (mode) => {
    return Math.log(SLOWEST) + (Math.log(FASTEST / SLOWEST) * mode) / (size - 1);
  });
  const frequencies = parameters.define("frequencies", [size], normal(1));
  const speeds =
    history &&
    linear(parameters, "speeds", width, size, { activation: "softplus", bias: constant(inverseSoftplus(1)) });
  const firstAngles: Initialiser = ablation === "latent" ? zeros : uniform(Math.PI);
  const turns = rotations * size;
  const turn = ablation === "none" ? linear(parameters, "angles", width, turns, { bias: firstAngles }) : undefined;
  const fixedAngles = turn ? undefined : parameters.define("angles", [1, turns], firstAngles);

  return {
    encode(steps, carry) {
      const rows = steps.marks.length;
      const { state, carry: memory = [] } = history?.encode(steps, carry) ?? {};
      const speed = state && speeds ? speeds(state) : tf.ones([rows, size]);
      const rates = tf.concat([tf.mul(speed, tf.neg(tf.exp(logDecays))), tf.mul(speed, frequencies)], 1);
      const angles = state && turn ? turn(state) : tf.add(tf.zeros([rows, turns]), fixedAngles ?? 0);
      return { state: { rates, angles }, carry: memory };
    },
  };
}

/** The state just before the first of `gaps` [batch, length] ends, from the last row of the steps before. */
function resume([rates, angles, modes]: Tensor[], gaps: Tensor): Tensor {
  const rows = Int32Array.from({ length: gaps.shape[0] }, (_, row) => row);
  return tf.reshape(hyperHawkesEvolve({ rates, angles }, modes, rows, tf.slice(gaps, [0, 0], [-1, 1])), modes.shape);
}

/** The state whose evolution is the time derivative of this one's: each mode times its complex rate. */
function differentiate(state: HyperHawkesState): HyperHawkesState {
  const [growth, frequency] = tf.split(state.rates, 2, 1);
  const [re, im] = tf.split(state.modes, 2, 1);
  const parts = [tf.sub(tf.mul(growth, re), tf.mul(frequency, im)), tf.add(tf.mul(growth, im), tf.mul(frequency, re))];
  return { ...state, modes: tf.concat(parts, 1) };
}
