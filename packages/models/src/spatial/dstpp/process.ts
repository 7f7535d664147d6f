import type { Random } from "@aftershock/base";
import type { EventSequence } from "@aftershock/events";
import type {
  Denoiser,
  DenoisingFrame,
  DenoisingTrace,
  ModelSpec,
  ModelState,
  PointProcess,
} from "@aftershock/process";
import { tf } from "@aftershock/tensor";
import { type NetworkProcess, restoreNetwork, wholeRun } from "../../neural/network-process";
import { buildNetwork, type DiffusionNetwork } from "./network";
import type { DstppOptions } from "./options";

const MOST_FRAMES = 50;

export async function restoreDiffusion(spec: ModelSpec<DstppOptions>, state: ModelState): Promise<PointProcess> {
  const process = await restoreNetwork(buildNetwork, spec, state);
  const denoiser: Denoiser<PointProcess> = {
    withSampler({ sampler = spec.options.sampler, steps }) {
      const options = { ...spec.options, sampler };
      if (steps) options[sampler === "fast" ? "fastSteps" : "diffusionSteps"] = steps;
      return restoreDiffusion({ ...spec, options }, state);
    },
    trace: (history, samples, random) => traceAfter(process, history, samples, random),
  };
  return Object.assign(process, { denoiser });
}

/** The steps by which the model draws the event after a history. `samples` must fit in one slice. */
function traceAfter(
  reader: NetworkProcess<DiffusionNetwork>,
  history: EventSequence,
  samples: number,
  random: Random,
): DenoisingTrace {
  const { meanGap } = reader.spec.scaling;
  const { diffusion } = reader.network;
  const { coding, denoiser, options } = diffusion;
  const steps = options.sampler === "fast" ? options.fastSteps : options.diffusionSteps;
  const stride = Math.ceil(steps / (MOST_FRAMES - 1));
  const whole = wholeRun(history);
  const frames: DenoisingFrame[] = [];
  for (const { state, runs } of reader.encode([whole])) {
    if (runs[0].to < whole.to) continue;
    const rows = new Int32Array(samples).fill(runs[0].to - runs[0].from - 1);
    let step = steps + 1;
    diffusion.draw(state, rows, random, (points, angle) => {
      if (--step % stride !== 0 && step < steps) return;
      const [timeOnTime, spaceOnSpace] = tf.tidy(() => {
        const one = tf.tensor2d(points.slice(0, coding.size), [1, coding.size]);
        return denoiser.denoise(one, [angle], denoiser.condition(state, rows.subarray(0, 1))).ownShares.dataSync();
      });
      const { waits, positions } = coding.decode(points);
      const shown = {
        waits: Array.from(waits, (wait) => wait * meanGap),
        positions: positions.map((axis) => [...axis]),
      };
      frames.push({ step, noise: Math.sin(angle), ...shown, timeOnTime, spaceOnSpace });
    });
  }
  return { sampler: options.sampler, steps, frames };
}
