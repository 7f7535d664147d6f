// Where the released schema differs from what a question's description would give.
import type { FieldMap, ObjectFieldBuilder, OutputType } from "@pothos/core";
import { ClockType } from "../datasets/clock";
import { SpaceType } from "../datasets/dataset-version";
import type { Types } from "../graphql/builder";
import type { ScalarName } from "./leaf-types";

type Values = Record<string, unknown>;

/** The names of a question's fields. `null` leaves one out. */
export interface FieldNames {
  /** The field of `Job` that holds its result. */
  result: string | null;
  /** The mutation that starts it with a run's model. */
  onRun: string | null;
  /** The mutation that starts it on a dataset, with no model. */
  onDataset: string | null;
  /** The field of `Run` or `DatasetVersion` that answers it at once. */
  atOnce: string | null;
}

export const RELEASED_NAMES: Record<string, Partial<FieldNames> | undefined> = {
  changepoints: { result: "changePointSearch", onDataset: "startChangePointSearch" },
  analysis: { onDataset: "startAnalysis", onRun: "startRunAnalysis" },
  sample: { result: "spatialSamples", onRun: "startSampling" },
  denoise: { atOnce: "denoising" },
  evaluate: { result: "evaluation", onRun: "startEvaluation" },
  // `Run.predict` and `compareRuns` have arguments of their own: see runs/predict.ts and runs/compare-runs.ts.
  predict: { atOnce: null },
  compare: { atOnce: null },
  // `Run.explanation` computes only what is selected, and `Run.influenceByMark` samples by itself: see explanations/.
  explain: { atOnce: null },
  influenceByMark: { atOnce: null },
  // Its mutations are in start-simulation.ts.
  simulate: { result: "simulation", onRun: null },
};

/** By mutation, the defaults that were released where the question's own differ, and a sentence that says so. */
export const RELEASED_DEFAULTS: Record<string, { note: string; apply(input: Values): Values } | undefined> = {
  startEvaluation: {
    note: " With neither `part` nor `split`, this mutation scores all events, whatever parts they came in.",
    apply: (input) => ({ ...input, part: input.part ?? (input.split ? undefined : "all") }),
  },
};

/** By mutation, the arguments that were released with a narrower type. A variable's type must match it exactly. */
export const RELEASED_SCALARS: Record<string, Record<string, ScalarName> | undefined> = {
  startAnalysis: { horizon: "Float" },
  startSampling: { horizon: "Float", elapsed: "Float" },
  startForecast: { horizon: "Float", elapsed: "Float" },
  startProcessSimulation: { horizon: "Float" },
  startSimulation: { horizon: "Float" },
};

/** Types that other features define, and that results name by `typeName`. */
export const GIVEN_TYPES: Record<string, OutputType<Types> | undefined> = {
  Clock: ClockType,
  Space: SpaceType,
};

type MoreFields = (t: ObjectFieldBuilder<Types, Values>, typeOf: (member: string) => OutputType<Types>) => FieldMap;

/** By type, the fields that the result's JSON lacks, or that take arguments. */
export const RELEASED_FIELDS: Record<string, MoreFields | undefined> = {
  Forecast: (t, typeOf) => {
    const forecastsOf = (result: Values) => result.forecasts as { sequence: string }[];
    return {
      sequences: t.stringList({
        description: "The ids of the sequences that it covers.",
        resolve: (result) => forecastsOf(result).map(({ sequence }) => sequence),
      }),
      forecasts: t.field({
        type: typeOf("forecasts"),
        description: "One for each sequence.",
        args: {
          sequence: t.arg.string({ description: "Only this sequence's." }),
          limit: t.arg.int({ description: "Only the first so many." }),
        },
        resolve: (result, { sequence, limit }) =>
          forecastsOf(result)
            .filter((each) => each.sequence === (sequence ?? each.sequence))
            .slice(0, Math.max(0, limit ?? Infinity)) as never,
      }),
    };
  },
};
