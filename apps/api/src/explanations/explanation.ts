import { formatTime } from "@aftershock/events";
import {
  datedAttribution,
  datedCoupling,
  datedCurve,
  datedPlaces,
  EXPLANATION_LIMITS,
  type ExplainedRange,
} from "@aftershock/inference";
import {
  attribution,
  coupling,
  explainedCurve,
  explainedEvent,
  groupInfluence,
} from "@aftershock/questions/explain/schema";
import { summaryOf } from "@aftershock/store";
import type { TaskResult } from "../compute/tasks";
import { ClockType, timeIn } from "../datasets/clock";
import { loadVersion } from "../datasets/dataset-version";
import { builder } from "../graphql/builder";
import type { Context } from "../graphql/context";
import { within } from "../graphql/filters";
import { resultRefOf } from "../questions/result-types";
import { RunType, requireRunData } from "../runs/run";
import { EXPLAIN_LIMITS, type RangeInput } from "./explain-tasks";

const AttributionType = resultRefOf(attribution);
const CouplingType = resultRefOf(coupling);
const ExplainedCurveType = resultRefOf(explainedCurve);
const ExplainedEventType = resultRefOf(explainedEvent);
const GroupInfluenceType = resultRefOf(groupInfluence);

/** Each part is computed only if it is selected. */
interface OpenExplanation extends ExplainedRange {
  input: RangeInput;
  explained?: Promise<TaskResult<"explainedEvents">>;
}

function explainedEvents(explanation: OpenExplanation, context: Context): Promise<TaskResult<"explainedEvents">> {
  explanation.explained ??= context.compute("explainedEvents", explanation.input);
  return explanation.explained;
}

const { points: MOST_POINTS, sources: MOST_SOURCES, coupledEvents: MOST_COUPLED } = EXPLANATION_LIMITS;

const ExplanationType = builder.objectRef<OpenExplanation>("Explanation").implement({
  description:
    "A model's predictions over a range of one sequence, traced to earlier events. It describes the model, not causes.",
  fields: (t) => {
    const time = (key: "from" | "to" | "sequenceStart" | "sequenceEnd", description: string) =>
      t.field({ type: "EventTime", description, resolve: (range) => formatTime(range[key], range.clock) });
    const points = t.arg.int({
      required: true,
      defaultValue: 1000,
      description: `About how many times, at most ${MOST_POINTS}.`,
    });
    return {
      sequence: t.exposeString("sequence", { description: "The sequence's id." }),
      clock: t.expose("clock", { type: ClockType, description: "What its times mean." }),
      marks: t.exposeStringList("marks", { description: "The model's marks, which every list by mark follows." }),
      start: time("from", "Of the range."),
      end: time("to", "Of the range."),
      isNarrowed: t.exposeBoolean("isNarrowed", {
        description: "Whether `end` was brought forward to keep to the limit.",
      }),
      sequenceStart: time("sequenceStart", "Of the whole sequence."),
      sequenceEnd: time("sequenceEnd", "Of the whole sequence."),
      sequenceEvents: t.exposeInt("sequenceEvents", { description: "The number of events in the whole sequence." }),
      events: t.field({
        type: [ExplainedEventType],
        description: "The events of the range.",
        resolve: async (range, _, context) => datedPlaces((await explainedEvents(range, context)).events, range.clock),
      }),
      warnings: t.stringList({
        description: "What to know when reading `events`.",
        resolve: async (range, _, context) => (await explainedEvents(range, context)).warnings,
      }),
      curve: t.field({
        type: ExplainedCurveType,
        description: "The intensity over the range.",
        args: { points },
        resolve: async ({ input, clock }, { points }, context) => {
          const request = { ...input, points: within("points", points, 2, MOST_POINTS) };
          return datedCurve(await context.compute("explainedCurve", request), clock);
        },
      }),
      group: t.field({
        type: GroupInfluenceType,
        description: "The influence of the events that meet every condition given, at the times of `curve(points)`.",
        args: {
          events: t.arg.intList({ description: `Only these, by index; at most ${EXPLAIN_LIMITS.events}.` }),
          marks: t.arg.stringList({ description: "Only those of these marks." }),
          start: t.arg({ type: "EventTime", description: "Only those from this time on." }),
          end: t.arg({ type: "EventTime", description: "Only those up to this time." }),
          points,
        },
        resolve: ({ input, clock }, { events, marks, start, end, points }, context) => {
          within("events", events?.length ?? 0, 0, EXPLAIN_LIMITS.events);
          within("marks", marks?.length ?? 0, 0, EXPLAIN_LIMITS.events);
          const from = timeIn(start, clock, "start");
          const to = timeIn(end, clock, "end");
          const group = { events: events ?? undefined, marks: marks ?? undefined, from, to };
          return context.compute("groupInfluence", {
            ...input,
            group,
            points: within("points", points, 2, MOST_POINTS),
          });
        },
      }),
      attribution: t.field({
        type: AttributionType,
        description: "What raised and lowered the intensity of one event, which may lie outside the range.",
        args: {
          index: t.arg.int({ required: true, description: "The event's place in the sequence." }),
          first: t.arg.int({
            required: true,
            defaultValue: 20,
            description: `How many sources, at most ${MOST_SOURCES}.`,
          }),
        },
        resolve: async ({ input, clock }, { index, first }, context) => {
          const request = { ...input, index, first: within("first", first, 1, MOST_SOURCES) };
          return datedAttribution(await context.compute("attribution", request), clock);
        },
      }),
      coupling: t.field({
        type: CouplingType,
        description: "How pairs of the range's events interact.",
        args: {
          events: t.arg.intList({
            description: `At most ${MOST_COUPLED}, by index. By default, the most influential.`,
          }),
        },
        resolve: async ({ input, clock }, { events }, context) => {
          within("events", events?.length ?? 0, 0, MOST_COUPLED);
          return datedCoupling(await context.compute("coupling", { ...input, events: events ?? undefined }), clock);
        },
      }),
    };
  },
});

builder.objectField(RunType, "explanation", (t) =>
  t.field({
    type: ExplanationType,
    description: "If it answers `explain`: which earlier events the model's predictions rest on.",
    args: {
      datasetVersionId: t.arg.id({ permission: "datasetVersion:read", description: "By default, the run's own." }),
      sequence: t.arg.string({ description: "By default, the first sequence that has events." }),
      start: t.arg({ type: "EventTime", description: "By default, the sequence's start." }),
      end: t.arg({ type: "EventTime", description: "By default, its end." }),
      limit: t.arg.int({
        required: true,
        defaultValue: 500,
        description: `The range ends early rather than hold more events: at most ${EXPLAIN_LIMITS.events}, fewer with many marks.`,
      }),
    },
    resolve: async (run, { datasetVersionId: id, sequence, start, end, limit }, context) => {
      const version = await (id ? loadVersion(context, id) : requireRunData(context, run));
      const { clock } = summaryOf(version);
      const input = {
        runId: run.id,
        versionId: version.id,
        sequence: sequence ?? undefined,
        from: timeIn(start, clock, "start"),
        to: timeIn(end, clock, "end"),
        limit: within("limit", limit, 1, EXPLAIN_LIMITS.events),
      };
      return { ...(await context.compute("explainedRange", input)), input };
    },
  }),
);
