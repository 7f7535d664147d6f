import type { Random } from "@aftershock/base";
import type { EventSequence } from "@aftershock/events";
import type { DenoisingFrame, Model } from "@aftershock/process";
import { tf } from "@aftershock/tensor";
import { type NetworkProcess, wholeRun } from "../../neural/network-process";
import type { Sampler } from "./definition";
import type { DiffusionNetwork } from "./network";

const MOST_FRAMES = 50;

/** The steps by which a `dstpp` model draws the event after a history. `samples` must fit in one slice. */
export function traceAfter(
  { process, meanGap }: Model,
  history: EventSequence,
  samples: number,
  random: Random,
): { sampler: Sampler; steps: number; frames: DenoisingFrame[] } {
  const reader = process as NetworkProcess<DiffusionNetwork>;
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
