import type { DatedChangePoints } from "@aftershock/changepoints";
import { changePointsJob } from "@aftershock/questions";
import { ClockType } from "../datasets/clock";
import { builder } from "../graphql/builder";
import { jobResultField } from "../jobs/job";

type Change = DatedChangePoints["changePoints"][number];
type Segment = DatedChangePoints["segments"][number];
type Curves = DatedChangePoints["curves"][number];

const SEQUENCE = {
  nullable: true,
  description: "The sequence's id. Null where the sequences were searched jointly.",
} as const;
const RATE = { description: "Events in one sequence, per unit of time." };
const SHARES = { description: "The share of each of the search's `marks`." };
const BRANCHING = { description: "The share of events that earlier events triggered." };

const BehaviourType = builder.objectRef<Change["before"]>("Behaviour").implement({
  description: "How a process behaves on one side of a change.",
  fields: (t) => ({
    rate: t.exposeFloat("rate", RATE),
    markShares: t.exposeFloatList("markShares", SHARES),
    branchingRatio: t.exposeFloat("branchingRatio", BRANCHING),
  }),
});

const IntervalType = builder.objectRef<Change["interval"]>("ChangeInterval").implement({
  description: "Where a change lies, with about 95% confidence.",
  fields: (t) => ({
    start: t.expose("start", { type: "EventTime", description: "The earliest." }),
    end: t.expose("end", { type: "EventTime", description: "The latest." }),
  }),
});

const ChangePointType = builder.objectRef<Change>("ChangePoint").implement({
  description: "A time at which the process changed.",
  fields: (t) => ({
    sequence: t.exposeString("sequence", SEQUENCE),
    time: t.expose("time", { type: "EventTime", description: "When." }),
    index: t.exposeInt("index", { description: "The number of events before it; in a joint search, over all trials." }),
    score: t.exposeFloat("score", { description: "The detector's score, a log-likelihood ratio in nats." }),
    pValue: t.exposeFloat("pValue", {
      nullable: true,
      description: "A bound on the chance of so strong a change anywhere in steady data, from parametric detectors.",
    }),
    interval: t.expose("interval", { type: IntervalType, description: "The uncertainty of its time." }),
    before: t.expose("before", { type: BehaviourType, description: "The segment that it ends." }),
    after: t.expose("after", { type: BehaviourType, description: "The segment that it begins." }),
    differences: t.exposeStringList("differences", {
      description: "Those of `rate`, `markShares` and `branchingRatio` that differ by more than chance.",
    }),
  }),
});

const SegmentType = builder.objectRef<Segment>("Segment").implement({
  description: "A stretch of time with no change in it.",
  fields: (t) => ({
    sequence: t.exposeString("sequence", SEQUENCE),
    start: t.expose("start", { type: "EventTime", description: "Where it begins." }),
    end: t.expose("end", { type: "EventTime", description: "Where it ends." }),
    events: t.exposeInt("events", { description: "The number of events in it." }),
    rate: t.exposeFloat("rate", RATE),
    markShares: t.exposeFloatList("markShares", SHARES),
    branchingRatio: t.exposeFloat("branchingRatio", BRANCHING),
  }),
});

const ScoreType = builder.objectRef<Curves["score"][number]>("ChangeScore").implement({
  description: "The evidence for a change at one time.",
  fields: (t) => ({
    time: t.expose("time", { type: "EventTime", description: "When." }),
    score: t.exposeFloat("score", { description: "In nats." }),
  }),
});

const RateType = builder.objectRef<Curves["rate"][number]>("ChangeRate").implement({
  description: "The rate of events in one bin.",
  fields: (t) => ({
    start: t.expose("start", { type: "EventTime", description: "Where the bin begins." }),
    end: t.expose("end", { type: "EventTime", description: "Where it ends." }),
    rate: t.exposeFloat("rate", RATE),
  }),
});

const EventType = builder.objectRef<Curves["events"][number]>("SearchedEvent").implement({
  description: "One of the events that were searched.",
  fields: (t) => ({
    time: t.expose("time", { type: "EventTime", description: "When." }),
    mark: t.exposeInt("mark", { description: "An index into the search's `marks`." }),
  }),
});

const CurvesType = builder.objectRef<Curves>("ChangeCurves").implement({
  description: "What there is to plot of one searched timeline.",
  fields: (t) => ({
    sequence: t.exposeString("sequence", SEQUENCE),
    segmentModel: t.exposeString("segmentModel", { description: "`poisson` or `hawkes`: the intervals come from it." }),
    threshold: t.exposeFloat("threshold", { nullable: true, description: "The score to pass, if one was simulated." }),
    score: t.expose("score", { type: [ScoreType], description: "At up to 600 times." }),
    rate: t.expose("rate", { type: [RateType], description: "In up to 200 bins." }),
    events: t.expose("events", { type: [EventType], description: "All of them, or an even sample of 2,000." }),
  }),
});

const SearchType = builder.objectRef<DatedChangePoints>("ChangePointSearch").implement({
  description: "When a process changed, and how.",
  fields: (t) => ({
    clock: t.expose("clock", { type: ClockType, description: "What its times mean." }),
    method: t.exposeString("method", { description: "The detector." }),
    joint: t.exposeBoolean("joint", { description: "Whether the sequences were searched as trials on one clock." }),
    falseAlarmRate: t.exposeFloat("falseAlarmRate", {
      nullable: true,
      description: "The chance of reporting a change in steady data. Null if the number of changes was given.",
    }),
    marks: t.exposeStringList("marks", { description: "The dataset's marks." }),
    changePoints: t.expose("changePoints", {
      type: [ChangePointType],
      description: "In order of sequence, then time. Empty means that nothing changed.",
    }),
    segments: t.expose("segments", { type: [SegmentType], description: "In the same order." }),
    curves: t.expose("curves", { type: [CurvesType], description: "For the first 12 timelines." }),
  }),
});

jobResultField("changePointSearch", changePointsJob.name, SearchType);
