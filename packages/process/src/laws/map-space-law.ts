import type { SpaceLaw, Waits } from "../point-process";

/** The same law of positions, with each query passed through `translate` first. */
export function mapSpaceLaw(space: SpaceLaw, translate: (at: Waits) => Waits): SpaceLaw {
  const bound = space.logDensityBound?.bind(space);
  return {
    logDensity: (at, marks, positions) => space.logDensity(translate(at), marks, positions),
    logDensityBound: bound && ((at, marks, positions) => bound(translate(at), marks, positions)),
    mean: (at, marks) => space.mean(translate(at), marks),
    sample: (at, marks, random) => space.sample(translate(at), marks, random),
  };
}
