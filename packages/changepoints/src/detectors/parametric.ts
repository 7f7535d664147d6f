import { z } from "zod";
import { chooseFamily, type ModelledSegmentation, searchHawkes, searchPoisson } from "../searches/parametric";
import { HawkesSegments } from "../segment-models/hawkes";
import { PoissonSegments } from "../segment-models/poisson";
import { equalBlocks } from "../timeline";
import { type Detection, type Detector, defineParallelDetector, MOST_PARAMETRIC_EVENTS, type Search } from "./detector";

export const memoryOption = z
  .number()
  .min(0)
  .max(1e18)
  .default(0)
  .describe("The slowest excitation, in the data's time unit; what lasts longer is a change. 0 is a 50th of the span.");

type ParametricSearch = Search<{ memory?: number }>;

function underPoisson({ timeline, quota }: ParametricSearch): ModelledSegmentation {
  return searchPoisson(PoissonSegments.of(timeline), quota);
}

function underHawkes(search: ParametricSearch, poisson = underPoisson(search)): ModelledSegmentation {
  const { timeline, quota, options } = search;
  const guesses = [equalBlocks(timeline.size), poisson.changes.map(({ index }) => index)];
  return searchHawkes(HawkesSegments.of(timeline, options.memory), guesses, quota);
}

/** Searches under both segment models and keeps the one that suits the data. */
export function underBestFamily(search: ParametricSearch): ModelledSegmentation {
  const poisson = underPoisson(search);
  return chooseFamily(poisson, underHawkes(search, poisson));
}

function parametric(
  about: Pick<Detector, "name" | "title" | "summary" | "options" | "choosesFamily">,
  find: (search: ParametricSearch) => ModelledSegmentation,
): Detector<z.ZodObject, Detection> {
  return defineParallelDetector({
    ...about,
    mostEvents: () => MOST_PARAMETRIC_EVENTS,
    tasks: () => 1,
    prepare: async (search) => async (): Promise<Detection> => {
      const { changes, family, dispersion } = find(search);
      return { changes, family, dispersion };
    },
    combine: ([detection]) => detection,
  });
}

export const auto = parametric(
  {
    name: "auto",
    title: "Automatic",
    summary: "Searches with Poisson and with Hawkes segments, and keeps whichever suits the data.",
    choosesFamily: true,
    options: z.strictObject({ memory: memoryOption }),
  },
  underBestFamily,
);

export const poisson = parametric(
  {
    name: "poisson",
    title: "Poisson segments",
    summary: "Changes in rate and mark mix. The fastest, but it takes bursts for changes.",
    options: z.strictObject({}),
  },
  underPoisson,
);

export const hawkes = parametric(
  {
    name: "hawkes",
    title: "Hawkes segments",
    summary: "Changes in background rate, mark mix and excitation. Bursts are not changes.",
    options: z.strictObject({ memory: memoryOption }),
  },
  underHawkes,
);
