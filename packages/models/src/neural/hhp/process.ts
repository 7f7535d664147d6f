import type { EventSequence } from "@aftershock/events";
import type { ModelSpec, ModelState, ParticleSource } from "@aftershock/process";
import { type Tensor, tf } from "@aftershock/tensor";
import { openingSteps } from "../batching/steps";
import { type NetworkProcess, restoreNetwork, wholeRun } from "../network-process";
import { buildNetwork, type HyperHawkesNetwork } from "./network";
import type { HyperHawkesOptions } from "./options";
import { FOLLOWED_EVENTS, HyperParticles } from "./particles";
import { type HyperHawkesProcess, Transitions } from "./transitions";

export async function restoreHyperHawkes(
  spec: ModelSpec<HyperHawkesOptions>,
  state: ModelState,
): Promise<HyperHawkesProcess> {
  const process = await restoreNetwork(buildNetwork, spec, state);
  const transitions = (sequence: EventSequence): Transitions =>
    readTransitions(process, sequence, spec.options.rotations);
  const particles: ParticleSource = {
    of: (sequence) => new HyperParticles(transitions(sequence), sequence),
    isAdditive: false,
    followedEvents: FOLLOWED_EVENTS,
  };
  return Object.assign(process, { transitions, particles });
}

function readTransitions(
  process: NetworkProcess<HyperHawkesNetwork>,
  sequence: EventSequence,
  layers: number,
): Transitions {
  const { network, spec } = process;
  const size = network.impulses.size / (2 * spec.marks.length);
  const run = wholeRun(sequence);
  const widths = [2 * size, layers * size, 2 * size];
  const columns = widths.map((width) => new Float32Array(run.to * width));
  for (const { state, runs } of process.encode([run])) {
    for (const [index, part] of [state.rates, state.angles, state.modes].entries()) {
      columns[index].set(part.dataSync(), runs[0].from * widths[index]);
    }
  }
  const [rates, angles, modes] = columns.map((column, index) =>
    column.subarray(openingSteps(sequence) * widths[index]),
  );
  const copy = (make: () => Tensor) => Float64Array.from(tf.tidy(() => make().dataSync()));
  return new Transitions({
    size,
    layers,
    meanGap: spec.scaling.meanGap,
    rates,
    angles,
    modes,
    impulses: copy(() => network.impulses),
    readOut: copy(() => tf.transpose(network.readOut())),
    bias: copy(() => network.bias),
  });
}
