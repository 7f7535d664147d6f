import {
  type Comparison,
  type HeldOut,
  hasInterval,
  type Interval,
  METRICS,
  type MetricName,
  type Metrics,
} from "@aftershock/inference";
import { pairedTest } from "@aftershock/questions/compare/schema";
import { intervalResult, metricsResult } from "@aftershock/questions/evaluate/metrics";
import { fitResult } from "@aftershock/questions/fit/schema";
import type { ObjectRef } from "@pothos/core";
import { builder, type Types } from "../graphql/builder";
import { resultTypeOf } from "../questions/result-types";
import type { Part } from "./find-metric";

export const PartType = builder.enumType("Part", {
  description: "A held-out part of the data.",
  values: {
    VALIDATION: { value: "validation" as Part, description: "Used to stop training and to choose among models." },
    TEST: { value: "test" as Part, description: "Used for nothing but the final score." },
  },
});

const IntervalType = resultTypeOf(intervalResult) as ObjectRef<Types, Interval>;
const MetricsType = resultTypeOf(metricsResult) as ObjectRef<Types, Metrics>;
export const ComparisonType = resultTypeOf(pairedTest) as ObjectRef<Types, Comparison>;
export const HeldOutMetricsType = resultTypeOf(fitResult.shape.metrics) as ObjectRef<Types, HeldOut<Metrics>>;

const MetricValueType = builder
  .objectRef<{ name: MetricName; value: number; interval?: Interval }>("MetricValue")
  .implement({
    description: "One score.",
    fields: (t) => ({
      name: t.exposeString("name", { description: "The metric: see `metrics`." }),
      value: t.exposeFloat("value", { description: "The score." }),
      interval: t.expose("interval", { type: IntervalType, nullable: true, description: "By the bootstrap." }),
    }),
  });

// GraphQL gives intervals otherwise than the JSON does.
builder.objectField(MetricsType, "values", (t) =>
  t.field({
    type: [MetricValueType],
    description: "All the scores that apply, with their intervals.",
    resolve: (metrics) =>
      METRICS.flatMap(({ name }) => {
        const value = metrics[name];
        return typeof value === "number" ? { name, value, interval: metrics.intervals[name] } : [];
      }),
  }),
);

builder.objectFields(ComparisonType, (t) => ({
  interval: t.field({
    type: IntervalType,
    description: "Of the difference. Without `hasInterval`, it spans all numbers.",
    resolve: (comparison) =>
      hasInterval(comparison) ? comparison.interval : { lower: -Number.MAX_VALUE, upper: Number.MAX_VALUE },
  }),
  hasInterval: t.boolean({ description: "False where there are too few blocks to give one.", resolve: hasInterval }),
}));
