import { sum } from "@aftershock/numerics";
import { logSoftmaxAt, type Scalar, type Tensor, tf } from "@aftershock/tensor";
import { markShares } from "../../neural/heads/mark-shares";
import { pickRows } from "../../neural/heads/query-slices";
import { linear } from "../../neural/layers";
import type { Network, NetworkContext, Targets } from "../../neural/network";
import { inSlices, locatedEvents } from "../located-events";
import { Diffusion, POINTS_PER_SLICE } from "./diffusion";
import { type DiffusionState, diffusionEncoder } from "./encoder";
import { diffusionLaw } from "./law";
import { addNoise, repeat, variationalBounds } from "./likelihood";
import type { DstppOptions } from "./options";

export interface DiffusionNetwork extends Network<DiffusionState> {
  diffusion: Diffusion;
}

const VALIDATION_PAIRS = 3;

/** Yuan et al., "Spatio-temporal Diffusion Point Processes" (2023). */
export function buildNetwork(context: NetworkContext<DstppOptions>): DiffusionNetwork {
  const { spec, parameters } = context;
  const diffusion = new Diffusion(context);
  const { coding, denoiser } = diffusion;
  const shares = markShares(context);
  const markLayer = linear(parameters, "marks", spec.options.width, spec.marks.length, {
    bias: (mark) => Math.log(shares[mark]),
  });
  const markLogits = (state: DiffusionState, rows: Int32Array): Tensor => markLayer(pickRows(state.joint, rows));
  const ofMarks = (state: DiffusionState, { rows, marks }: Targets): Scalar =>
    // A batch may hold nothing but quiet times, which a denoising loss cannot use. Its gradient must still exist.
    marks.length > 0
      ? tf.sum(logSoftmaxAt(markLogits(state, rows.subarray(0, marks.length)), marks))
      : tf.mul(tf.sum(state.joint), 0);

  return {
    diffusion,
    encoder: diffusionEncoder(context, coding),
    head: {
      loss(state, targets, { random }) {
        const events = locatedEvents(targets);
        const markLoss: Scalar = tf.neg(ofMarks(state, targets));
        if (events.rows.length === 0) return markLoss;
        const noised = addNoise(
          { state, rows: events.rows, points: coding.encode(events.waits, events.positions) },
          1,
          random,
        );
        const { velocity, placeLogits } = denoiser.denoise(
          noised.points,
          noised.angles,
          denoiser.condition(state, noised.rows),
        );
        const errors = tf.square(tf.sub(velocity, tf.tensor(noised.velocities, velocity.shape)));
        if (!placeLogits) return tf.add(markLoss, tf.sum(errors));
        const ofPlaces = logSoftmaxAt(placeLogits, repeat(Int32Array.from(events.positions[0]), 2));
        return tf.add(markLoss, tf.sub(tf.sum(tf.slice(errors, [0, 0], [-1, 1])), tf.mul(tf.sum(ofPlaces), 0.5)));
      },
      // Epochs are compared by the variational bound, which costs a hundredth of the exact likelihood.
      logLikelihood(state, targets, { random }) {
        let total = 0;
        inSlices(locatedEvents(targets), POINTS_PER_SLICE / 4, ({ rows, waits, positions }) =>
          tf.tidy(() => {
            const observed = { state, rows, points: coding.encode(waits, positions) };
            total += sum(
              variationalBounds(denoiser, observed, VALIDATION_PAIRS, coding.codes ? 1 : coding.size, random),
            );
            total -= sum(waits.map((wait) => coding.logJacobian(wait)));
          }),
        );
        return tf.add(ofMarks(state, targets), total);
      },
      law: (state, rows) =>
        diffusionLaw(
          diffusion,
          state,
          rows,
          Float64Array.from(tf.tidy(() => tf.logSoftmax(markLogits(state, rows)).dataSync())),
        ),
    },
  };
}
