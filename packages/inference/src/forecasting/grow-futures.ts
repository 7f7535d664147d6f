import { Random } from "@aftershock/base";
import type { Futures, Model } from "@aftershock/process";
import type { Growth } from "./growth";

/** A cascade of aftershocks can be thousands of times the usual count, and is cheap to draw whole. */
const FUTURES_CAP = 500_000;

/** The cap on a path's events where a request gives none. `typical` is the training data's count in the horizon. */
export function usualPathCap({ process }: Model, typical: number): number {
  return Math.max(process.futures ? FUTURES_CAP : 2000, Math.ceil(20 * typical));
}

/** As `growPaths`, for a process that draws each future whole. */
export async function growFutures(futures: Futures, growth: Growth): Promise<Int32Array> {
  const { horizon, mostEvents, placedPaths = growth.paths } = growth;
  const seed = growth.random.integer(2 ** 32);
  const stopped: number[] = [];
  for (let path = 0; path < growth.paths; path++) {
    const placing = path < placedPaths ? new Random(seed, path, 1) : undefined;
    const future = futures.draw({ horizon, mostEvents, random: new Random(seed, path), placing });
    for (let event = 0; event < future.waits.length; event++) growth.onEvent(path, future.waits[event], future, event);
    if (future.isCapped) stopped.push(path);
    await growth.pace();
  }
  return Int32Array.from(stopped);
}
