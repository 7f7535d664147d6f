import { Random } from "@aftershock/base";
import { z } from "zod";
import * as probes from "../searches/probes";
import type { SegmentModel, Split } from "../segment-model";
import { HawkesSegments } from "../segment-models/hawkes";
import { PoissonSegments } from "../segment-models/poisson";
import { equalBlocks } from "../timeline";
import {
  type Detector,
  defineParallelDetector,
  MOST_NEURAL_EVENTS,
  MOST_PARAMETRIC_EVENTS,
  type Search,
} from "./detector";
import { memoryOption } from "./parametric";
import { transformerOptions } from "./transformer-options";

const slidingOptions = z.strictObject({
  segmentModel: z
    .enum(["transformer", "hawkes", "poisson"])
    .default("transformer")
    .describe("How the events on each side of a change are modelled."),
  window: z.int().min(0).max(1e7).default(0).describe("Events in a window. 0 is a fifth of them, from 200 to 2,000."),
  stride: z.int().min(0).max(1e7).default(0).describe("Events between windows. 0 is a twentieth of a window."),
  simulations: z.int().min(40).max(10_000).default(200).describe("Steady windows drawn to set the threshold."),
  ...transformerOptions,
  epochs: z.int().min(1).max(5000).default(60).describe("Epochs of the shared transformer."),
  memory: memoryOption,
});

type SlidingSearch = Search<z.output<typeof slidingOptions>>;
type Kind = Pick<probes.Slide, "probe" | "isLocal">;

const TASKS = 4;
/** A probe that reads the whole timeline is tried at no more places than this, which keeps the cost linear. */
const MOST_GLOBAL_PROBES = 400;

function sliding(about: Pick<Detector, "name" | "title" | "summary">, kind: Kind): Detector {
  return defineParallelDetector({
    ...about,
    options: slidingOptions,
    mostEvents: ({ segmentModel }) => (segmentModel === "transformer" ? MOST_NEURAL_EVENTS : MOST_PARAMETRIC_EVENTS),
    tasks: () => TASKS,

    async prepare(search) {
      const model = await segmentModelFor(search);
      const slide = slideFor(search, kind);
      const draws = search.quota.count === undefined ? search.options.simulations : 0;
      return async (task): Promise<{ scores: Split[]; nullScores: number[] }> => {
        const scores: Split[] = [];
        const nullScores: number[] = [];
        for (let at = task; at < Math.max(slide.centres.length, draws); at += TASKS) {
          await search.pace();
          if (at < slide.centres.length) scores.push(slide.probe(model, slide.centres[at], slide.reach, slide.least));
          if (at < draws) nullScores.push(probes.nullScore(model, slide, new Random(search.seed, at)));
        }
        return { scores, nullScores };
      };
    },

    combine(outcomes, search) {
      const { quota, timeline, options } = search;
      const slide = slideFor(search, kind);
      const curve = outcomes.flatMap(({ scores }) => scores).sort((a, b) => a.index - b.index || b.gain - a.gain);
      const nullScores = outcomes.flatMap((outcome) => outcome.nullScores);
      const threshold =
        quota.count === undefined
          ? probes.nullThreshold(nullScores, timeline.size, slide, quota.falseAlarmRate)
          : undefined;
      return {
        changes: probes.peaksOf(curve, slide.reach, quota, threshold ?? 0),
        family: options.segmentModel === "poisson" ? "poisson" : "hawkes",
        curve: curve.filter(({ index }, at) => index !== curve[at - 1]?.index),
        threshold,
      };
    },
  });
}

async function segmentModelFor({ timeline, options, seed, pace }: SlidingSearch): Promise<SegmentModel> {
  if (options.segmentModel === "poisson") return PoissonSegments.of(timeline);
  if (options.segmentModel === "hawkes") {
    const segments = HawkesSegments.of(timeline, options.memory);
    return segments.model(segments.fitKernel(equalBlocks(timeline.size)));
  }
  const { transformerSegments } = await import("../neural/transformer-segments");
  return transformerSegments(timeline, options, seed, pace);
}

function slideFor({ timeline: { size }, quota, options }: SlidingSearch, kind: Kind): probes.Slide {
  const { least, count = 0 } = quota;
  const window = options.window || Math.min(Math.max(size / 5, 200), 2000, size / (Math.max(count, 1) + 1));
  const reach = Math.min(Math.max(Math.round(window / 2), least), Math.floor(size / 2));
  const finest = kind.isLocal ? 1 : Math.ceil(size / MOST_GLOBAL_PROBES);
  const stride = Math.max(options.stride || Math.round(reach / 10), finest);
  const length = Math.floor((size - 2 * reach) / stride) + 1;
  return { ...kind, reach, least, centres: Array.from({ length }, (_, at) => reach + at * stride) };
}

export const dcpdW = sliding(
  {
    name: "dcpd-w",
    title: "DCPD-W",
    summary: "For comparison with the paper: DCPD in sliding windows. It takes bursts for changes, so prefer auto.",
  },
  { probe: probes.windowSplit, isLocal: true },
);

export const glr = sliding(
  {
    name: "glr",
    title: "Generalised likelihood ratio",
    summary: "A baseline: compares the fits of the windows before and after each point.",
  },
  { probe: probes.likelihoodRatio, isLocal: true },
);

export const score = sliding(
  {
    name: "score",
    title: "Score statistic",
    summary: "A baseline: how far the window after each point pulls on the fit to all that came before.",
  },
  { probe: probes.scoreStatistic, isLocal: false },
);

export const greedy = sliding(
  {
    name: "greedy",
    title: "Greedy selection",
    summary: "A baseline: compares the fits of everything before and everything after each point.",
  },
  { probe: probes.wholeRatio, isLocal: false },
);
