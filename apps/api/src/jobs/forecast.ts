import type { CountForecast, DatedForecasts, Fan } from "@aftershock/inference";
import { forecastJob } from "@aftershock/questions";
import { ClockType } from "../datasets/clock";
import { builder } from "../graphql/builder";
import { jobResultField } from "./job";

type Forecast = DatedForecasts["forecasts"][number];

const CountQuantileType = builder.objectRef<[string, number]>("CountQuantile").implement({
  description: "A quantile of a count.",
  fields: (t) => ({
    level: t.float({ description: "The probability of no more than this many.", resolve: ([level]) => Number(level) }),
    count: t.float({ description: "The number of events.", resolve: ([, count]) => count }),
  }),
});

const CountType = builder.objectRef<CountForecast["count"]>("ForecastCount").implement({
  description: "The number of events within the horizon.",
  fields: (t) => ({
    mean: t.exposeFloat("mean", { description: "Over the sample paths." }),
    quantiles: t.field({
      type: [CountQuantileType],
      description: "At the levels that were asked for, in ascending order.",
      resolve: ({ quantiles }) => Object.entries(quantiles),
    }),
  }),
});

const BandType = builder.objectRef<[string, number[]]>("FanQuantile").implement({
  description: "One line of a fan chart.",
  fields: (t) => ({
    level: t.float({ description: "The quantile's level.", resolve: ([level]) => Number(level) }),
    counts: t.floatList({ description: "At each of the forecast's `times`.", resolve: ([, counts]) => counts }),
  }),
});

const FanType = builder.objectRef<Fan>("Fan").implement({
  description: "The count so far at each of a forecast's `times`.",
  fields: (t) => ({
    mean: t.exposeFloatList("mean", { description: "Over the sample paths." }),
    quantiles: t.field({
      type: [BandType],
      description: "By level.",
      resolve: ({ quantiles }) => Object.entries(quantiles),
    }),
  }),
});

const MarkForecastType = builder.objectRef<Forecast["marks"][number]>("MarkForecast").implement({
  description: "The forecast of one mark's events.",
  fields: (t) => ({
    mark: t.exposeString("mark", { description: "The mark." }),
    count: t.expose("count", { type: CountType, description: "How many." }),
    probabilityOfAny: t.exposeFloat("probabilityOfAny", { description: "The chance of at least one." }),
    fan: t.expose("fan", { type: FanType, nullable: true, description: "Given for up to 20 marks and 20 sequences." }),
  }),
});

const SamplePathType = builder.objectRef<Forecast["paths"][number]>("SamplePath").implement({
  description: "One simulated future, as columns.",
  fields: (t) => ({
    times: t.expose("times", { type: ["EventTime"], description: "When its events fall." }),
    marks: t.exposeStringList("marks", { description: "Their marks." }),
    positions: t.field({
      type: t.listRef(t.listRef("Float")),
      nullable: true,
      description: "One list for each dimension, from a model of positions.",
      resolve: ({ positions }) => positions,
    }),
    magnitudes: t.exposeFloatList("magnitudes", { nullable: true, description: "From a model of magnitudes." }),
  }),
});

const SequenceForecastType = builder.objectRef<Forecast>("SequenceForecast").implement({
  description: "What may follow one sequence.",
  fields: (t) => ({
    sequence: t.exposeString("sequence", { description: "The sequence's id." }),
    from: t.expose("from", { type: "EventTime", description: "Where the forecast begins." }),
    to: t.expose("to", { type: "EventTime", description: "Where it ends." }),
    count: t.expose("count", { type: CountType, description: "How many events, of any mark." }),
    probabilityOfAny: t.exposeFloat("probabilityOfAny", { description: "The chance of at least one." }),
    times: t.expose("times", { type: ["EventTime"], description: "Evenly spaced from `from` to `to`." }),
    fan: t.expose("fan", { type: FanType, description: "For events of any mark." }),
    marks: t.expose("marks", { type: [MarkForecastType], description: "For each mark of the model." }),
    paths: t.expose("paths", { type: [SamplePathType], description: "A few of the sample paths." }),
    cappedPaths: t.exposeInt("cappedPaths", {
      description: "Paths stopped at the cap. With any, counts are lower bounds.",
    }),
  }),
});

const ForecastType = builder.objectRef<DatedForecasts>("Forecast").implement({
  description: "Counts of events over a horizon, from simulated futures.",
  fields: (t) => ({
    clock: t.expose("clock", { type: ClockType, description: "What its times mean." }),
    marks: t.exposeStringList("marks", { description: "The model's marks." }),
    horizon: t.exposeFloat("horizon", { description: "In the clock's unit." }),
    samples: t.exposeInt("samples", { description: "The number of paths for each sequence." }),
    maxEvents: t.exposeInt("maxEvents", { description: "The cap on one path's events." }),
    sequences: t.stringList({
      description: "The ids of the sequences that it covers.",
      resolve: ({ forecasts }) => forecasts.map(({ sequence }) => sequence),
    }),
    forecasts: t.field({
      type: [SequenceForecastType],
      description: "One for each sequence.",
      args: {
        sequence: t.arg.string({ description: "Only this sequence's." }),
        limit: t.arg.int({ description: "Only the first so many." }),
      },
      resolve: ({ forecasts }, { sequence, limit }) =>
        forecasts
          .filter((each) => each.sequence === (sequence ?? each.sequence))
          .slice(0, Math.max(0, limit ?? Infinity)),
    }),
  }),
});

jobResultField("forecast", forecastJob.name, ForecastType);
