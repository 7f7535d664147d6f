import {
  type Comparison,
  type HeldOut,
  hasInterval,
  type Interval,
  METRICS,
  type MetricName,
  type Metrics,
} from "@aftershock/inference";
import { FieldError } from "@aftershock/store";
import type { ObjectRef } from "@pothos/core";
import { builder, type Types } from "../graphql/builder";

export type Part = keyof HeldOut<unknown>;

export const PartType = builder.enumType("Part", {
  description: "A held-out part of the data.",
  values: {
    VALIDATION: { value: "validation" as Part, description: "Used to stop training and to choose among models." },
    TEST: { value: "test" as Part, description: "Used for nothing but the final score." },
  },
});

export function findMetric(name: string): (typeof METRICS)[number] {
  const metric = METRICS.find((each) => each.name === name);
  if (metric) return metric;
  throw new FieldError("metric", `There is no such metric. Use one of ${METRICS.map((each) => each.name).join(", ")}.`);
}

export const IntervalType = builder.objectRef<Interval>("Interval").implement({
  description: "A 95% interval.",
  fields: (t) => ({
    lower: t.exposeFloat("lower", { description: "Its lower end." }),
    upper: t.exposeFloat("upper", { description: "Its upper end." }),
  }),
});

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

export const MetricsType = builder.objectRef<Metrics>("Metrics").implement({
  description: "Scores on one set of events. A score that does not apply to the model or the data is null.",
  fields: (t) => ({
    events: t.exposeInt("events", { description: "The number of scored events." }),
    timeUnit: t.exposeString("timeUnit", { nullable: true, description: "The unit of waits, where times are dates." }),
    fingerprint: t.exposeString("fingerprint", {
      description: "Equal for scores that can be ranked against each other.",
    }),
    ...Object.fromEntries(
      METRICS.map(({ name, title, unit, better }) => [
        name,
        t.float({
          nullable: true,
          description: `${title} (${unit}); ${better} is better.`,
          resolve: (metrics) => metrics[name],
        }),
      ]),
    ),
    values: t.field({
      type: [MetricValueType],
      description: "All the scores that apply, with their intervals.",
      resolve: (metrics) =>
        METRICS.flatMap(({ name }) => {
          const value = metrics[name];
          return typeof value === "number" ? { name, value, interval: metrics.intervals[name] } : [];
        }),
    }),
  }),
});

export const ComparisonType = builder.objectRef<Comparison>("Comparison").implement({
  description:
    "A paired test of two models' log-likelihoods on the same events. A positive difference favours the first.",
  fields: (t) => ({
    events: t.exposeInt("events", { description: "The number of scored events." }),
    blocks: t.exposeInt("blocks", { description: "The number of blocks of events that were paired." }),
    difference: t.exposeFloat("difference", { description: "In nats per event." }),
    interval: t.field({
      type: IntervalType,
      description: "Of the difference. Without `hasInterval`, it spans all numbers.",
      resolve: (comparison) =>
        hasInterval(comparison) ? comparison.interval : { lower: -Number.MAX_VALUE, upper: Number.MAX_VALUE },
    }),
    hasInterval: t.boolean({ description: "False where there are too few blocks to give one.", resolve: hasInterval }),
    pValue: t.exposeFloat("pValue", { description: "Two-sided, for the hypothesis that neither is better." }),
    better: t.exposeString("better", { description: "`first`, `second` or `neither`, at the 5% level." }),
    includesSpace: t.exposeBoolean("includesSpace", { description: "Whether positions count. Both must score them." }),
  }),
});

/** The type of a value for each held-out part. */
export function heldOutOf<Value>(type: ObjectRef<Types, Value>): ObjectRef<Types, HeldOut<Value>> {
  return builder.objectRef<HeldOut<Value>>(`HeldOut${type.name}`).implement({
    description: `\`${type.name}\` for each held-out part that has events to score.`,
    fields: (t) => ({
      validation: t.field({
        type,
        nullable: true,
        description: "For validation.",
        resolve: (held) => held.validation as never,
      }),
      test: t.field({ type, nullable: true, description: "For the test.", resolve: (held) => held.test as never }),
    }),
  });
}

export const HeldOutMetricsType = heldOutOf(MetricsType);
