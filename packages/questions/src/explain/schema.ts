import { z } from "zod";
import { eventTime, field, record, timeInput } from "../fields";
import { defineQuestion, ONE_MODEL, type ResultOf } from "../question";
import { clockResult, timeUnitResult, warningsResult } from "../standard-fields";

const MOST_LISTED = 100_000;

const indices = z.array(z.int().min(0)).max(MOST_LISTED);

const input = z.strictObject({
  sequence: field(z.string().max(1000).optional(), "The sequence to explain. By default, the first that has events.", {
    flag: "--sequence-id <id>",
  }),
  from: field(timeInput.optional(), "Explain only the events from this time on."),
  until: field(timeInput.optional(), "Explain only the events up to this time."),
  limit: field(z.int().min(1).optional(), "Explain at most this many events."),
  event: field(z.int().min(0).optional(), "Show what raised and lowered this event's intensity. Events count from 0.", {
    flag: "--event <index>",
  }),
  without: field(indices.optional(), "Leave out these events together, such as 3,7,12.", {
    flag: "--without <indices>",
    commas: true,
  }),
  withoutMark: field(z.array(z.string()).max(MOST_LISTED).optional(), "Leave out the events of these marks together.", {
    flag: "--without-mark <mark...>",
  }),
  withoutFrom: field(timeInput.optional(), "Leave out the events from this time on."),
  withoutUntil: field(timeInput.optional(), "Leave out the events up to this time."),
  coupling: field(
    z.union([indices, z.boolean()]).optional(),
    "Show how pairs of these events interact, or with `true` of the most influential.",
    // The command's flag may stand without a value.
    { flag: "" },
  ),
  points: field(z.int().min(2).max(10_000).optional(), "Give the intensity at about this many times."),
});

const matrix = z.array(z.array(z.number()));

const place = {
  index: field(z.int(), "Its place in the sequence, counting from 0."),
  time: field(eventTime, "When it happened."),
  mark: field(z.string(), "Its kind."),
};

const influence = {
  lifetimeInfluence: field(
    z.number(),
    "How far it moved the intensities, up or down, summed over time and marks (DF|Λ|), in expected events.",
  ),
  netInfluence: field(z.number(), "The events it encouraged, less those it held back (DFΛ)."),
  netInfluenceByMark: field(z.array(z.number()), "The same, for each of the model's marks."),
};

const IF_DECLUSTERING = "For a model that answers `decluster`:";

export const explainedEvent = record(
  "ExplainedEvent",
  "An event, with its influence on the model's intensity from then to the end of the sequence.",
  {
    ...place,
    ...influence,
    backgroundProbability: field(
      z.number().optional(),
      `${IF_DECLUSTERING} the probability that no earlier event triggered it.`,
    ),
    parent: field(z.int().nullish(), `${IF_DECLUSTERING} the index of its likeliest trigger.`),
    parentProbability: field(z.number().optional(), `${IF_DECLUSTERING} the probability that \`parent\` triggered it.`),
  },
);

export const explainedCurve = record(
  "ExplainedCurve",
  "The model's intensity over an explained range, in events per unit of the clock.",
  {
    times: field(
      z.array(eventTime),
      "Ascending. Where events are few enough, each one's time comes twice: just before it and just after.",
    ),
    intensity: field(matrix, "For each of the model's marks, at `times`."),
  },
);

export const groupInfluence = record(
  "GroupInfluence",
  "What a group of events does to the intensity over an explained range. Curves are [marks][times].",
  {
    size: field(z.int(), "How many events it holds, among those that can affect the range."),
    ...influence,
    particle: field(matrix, "The sum of its particles, before any function, such as a softplus, makes it positive."),
    influence: field(matrix, "The intensity, less what it would be without them (DFλ)."),
    cumulativeInfluence: field(matrix, "The integral of `influence` so far (DFΛ)."),
  },
);

const source = record("AttributionSource", "An earlier event, and what it did to the intensity of a later one.", {
  ...place,
  influence: field(z.number(), "How far it raised that intensity; negative if it lowered it."),
});

export const attribution = record(
  "Attribution",
  "What made one event likely, in terms of its own mark's intensity just before it happened.",
  {
    ...place,
    intensity: field(z.number(), "In events per unit of the clock."),
    baseline: field(z.number(), "What that would be with no earlier events' particles."),
    sources: field(z.array(source), "The earlier events that moved it most, strongest first."),
  },
);

export const coupling = record(
  "Coupling",
  "How far each pair's joint lifetime influence is from the sum of its two single ones. It is 0 where particles add up.",
  {
    events: field(z.array(record("EventPlace", "An event, and where it lies in its sequence.", place)), "In order."),
    values: field(matrix, "For each pair of `events`, in expected events."),
  },
);

const result = z.strictObject({
  model: field(z.string(), "The name of the model."),
  timeUnit: timeUnitResult,
  sequence: field(z.string(), "The sequence's id."),
  clock: clockResult,
  marks: field(z.array(z.string()), "The model's marks, which every list by mark follows."),
  from: field(eventTime, "The start of the range."),
  to: field(eventTime, "The end of the range."),
  isNarrowed: field(z.boolean(), "Whether the end was brought forward to keep to the limit."),
  sequenceStart: field(eventTime, "The start of the whole sequence."),
  sequenceEnd: field(eventTime, "The end of the whole sequence."),
  sequenceEvents: field(z.int(), "The number of events in the whole sequence."),
  events: field(z.array(explainedEvent), "The events of the range."),
  curve: field(explainedCurve.optional(), "With `points` or a group: the intensity over the range."),
  group: field(groupInfluence.optional(), "The influence of the events that were left out, at the times of `curve`."),
  attribution: field(attribution.optional(), "With `event`: what raised and lowered its intensity."),
  coupling: field(coupling.optional(), "With `coupling`: how pairs of events interact."),
  warnings: warningsResult,
});

export const explainQuestion = defineQuestion({
  name: "explain",
  summary: "show which earlier events a model's predictions rest on",
  examples: [
    "explain model.safetensors events.csv --event 120",
    "explain model.safetensors events.csv --without-mark call --points 500 --out explanation.html",
    "explain model.safetensors earthquakes.csv --decluster catalogue.csv",
    "explain --run RUN --by-mark",
  ],
  models: ONE_MODEL,
  readsEvents: true,
  seeded: false,
  input,
  result,
  isAnsweredAtOnce: () => true,
});

export type ExplainResult = ResultOf<typeof explainQuestion>;
