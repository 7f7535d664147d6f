import { changePointRequest } from "@aftershock/changepoints/request-schema";
import { z } from "zod";
import { choice, eventTime, field, record } from "../fields";
import { defineQuestion, NO_MODEL, type ResultOf } from "../question";
import { clockResult, timeUnitResult, warningsResult } from "../standard-fields";

const request = changePointRequest.shape;

const input = z.strictObject({
  method: field(request.method, "The detector, as `detectors` lists them. By default `auto`.", {
    flag: "--method <detector>",
  }),
  count: field(request.count, "The number of changes. By default as many as stand out, which may be none."),
  falseAlarmRate: field(request.falseAlarmRate, "The chance of reporting a change in steady data. By default 0.05."),
  sequences: field(
    choice("SearchedSequences", "How several sequences are searched for changes.", {
      auto: "Jointly where nearly all cover the same span, and otherwise one by one.",
      separate: "One by one.",
      joint: "Together, as trials on one clock.",
    }).default("auto"),
    "How several sequences are searched. By default, as suits them.",
    // The command has --joint and --separate.
    { flag: "" },
  ),
  calendar: field(
    choice("SearchCalendar", "Whether a search for changes allows for the calendar.", {
      auto: "The cycles and holidays that the data show are no changes.",
      off: "Time is taken as it is, so nights, weekends and seasons may be changes.",
    }).optional(),
    "Whether nights, weekends, seasons and holidays are allowed for. By default they are.",
  ),
  minEvents: field(request.minEvents, "The fewest events in a segment. By default, up to 10."),
  options: field(request.options, "The detector's own options, such as `restarts`.", { flag: "--set <name=value>" }),
});

const sequence = field(z.string().optional(), "The sequence's id. Null where the sequences were searched jointly.");
const time = field(eventTime, "When.");
const rate = field(z.number(), "Events in one sequence, per unit of time.");

const span = {
  start: field(eventTime, "Where it begins."),
  end: field(eventTime, "Where it ends."),
};

const behaviour = record("Behaviour", "How a process behaves on one side of a change.", {
  rate,
  markShares: field(z.array(z.number()), "The share of each of the search's `marks`."),
  branchingRatio: field(z.number(), "The share of events that earlier events triggered."),
});

const interval = record("ChangeInterval", "Where a change lies, with about 95% confidence.", {
  start: field(eventTime, "The earliest."),
  end: field(eventTime, "The latest."),
});

const changePoint = record("ChangePoint", "A time at which the process changed.", {
  sequence,
  time,
  index: field(z.int(), "The number of events before it; in a joint search, over all trials."),
  score: field(z.number(), "The detector's score, a log-likelihood ratio in nats."),
  pValue: field(
    z.number().optional(),
    "A bound on the chance of so strong a change anywhere in steady data, from parametric detectors.",
  ),
  interval: field(interval, "The uncertainty of its time."),
  before: field(behaviour, "The segment that it ends."),
  after: field(behaviour, "The segment that it begins."),
  differences: field(
    z.array(behaviour.keyof()),
    "Those of `rate`, `markShares` and `branchingRatio` that differ by more than chance.",
  ),
});

const segment = record("Segment", "A stretch of time with no change in it.", {
  sequence,
  ...span,
  events: field(z.int(), "The number of events in it."),
  ...behaviour.shape,
});

const score = record("ChangeScore", "The evidence for a change at one time.", {
  time,
  score: field(z.number(), "In nats."),
});

const searchedEvent = record("SearchedEvent", "One of the events that were searched.", {
  time,
  mark: field(z.int(), "An index into the search's `marks`."),
});

const curves = record("ChangeCurves", "What there is to plot of one searched timeline.", {
  sequence,
  segmentModel: field(z.enum(["poisson", "hawkes"]), "`poisson` or `hawkes`: the intervals come from it."),
  threshold: field(z.number().optional(), "The score to pass, if one was simulated."),
  score: field(z.array(score), "At up to 600 times."),
  rate: field(z.array(record("ChangeRate", "The rate of events in one bin.", { ...span, rate })), "In up to 200 bins."),
  events: field(z.array(searchedEvent), "All of them, or an even sample of 2,000."),
});

export const changePointsResult = record("ChangePointSearch", "When a process changed, and how.", {
  clock: clockResult,
  timeUnit: timeUnitResult,
  method: field(z.string(), "The detector."),
  joint: field(z.boolean(), "Whether the sequences were searched as trials on one clock."),
  falseAlarmRate: field(
    z.number().optional(),
    "The chance of reporting a change in steady data. Null if the number of changes was given.",
  ),
  cycles: field(
    z.array(z.string()).optional(),
    "The cycles that were allowed for, in words, if any were. Rates are then those of an average time.",
  ),
  marks: field(z.array(z.string()), "The dataset's marks."),
  changePoints: field(z.array(changePoint), "In order of sequence, then time. Empty means that nothing changed."),
  segments: field(z.array(segment), "In the same order."),
  curves: field(z.array(curves).optional(), "For the first 12 timelines. The command prints them with `--curves`.", {
    alwaysStored: true,
  }),
  warnings: warningsResult,
});

export const changePointsQuestion = defineQuestion({
  name: "changepoints",
  summary: "find when the process changed, and how",
  examples: [
    "changepoints events.csv",
    "changepoints events.csv --method dcpd --count 2 --set restarts=5",
    "changepoints trials.csv --joint --false-alarm-rate 0.01",
    "changepoints --dataset ID --table segments --out segments.csv",
  ],
  models: NO_MODEL,
  readsEvents: true,
  seeded: true,
  input,
  result: changePointsResult,
});

export type ChangePointsResult = ResultOf<typeof changePointsQuestion>;
export type Change = z.output<typeof changePoint>;
export type Curves = z.output<typeof curves>;
