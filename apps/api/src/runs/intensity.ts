import { formatTime } from "@aftershock/events";
import type { IntensityCurve } from "@aftershock/inference";
import { summaryOf } from "@aftershock/store";
import { ClockType, timeIn } from "../datasets/clock";
import { loadVersion } from "../datasets/dataset-version";
import { builder } from "../graphql/builder";
import { within } from "../graphql/filters";
import { RunType, requireRunData } from "./run";

const MarkedTimeType = builder.objectRef<{ time: number | string; mark: string }>("MarkedTime").implement({
  description: "An event, without its position.",
  fields: (t) => ({
    time: t.expose("time", { type: "EventTime", description: "When it happened." }),
    mark: t.exposeString("mark", { description: "Its kind." }),
  }),
});

const IntensityCurveType = builder.objectRef<IntensityCurve>("IntensityCurve").implement({
  description: "A model's intensity along a stretch of one sequence, in events per unit of the clock.",
  fields: (t) => ({
    clock: t.expose("clock", { type: ClockType, description: "What its times mean." }),
    sequence: t.exposeString("sequence", { description: "The sequence's id." }),
    marks: t.exposeStringList("marks", { description: "The model's marks." }),
    start: t.field({ type: "EventTime", description: "Of the stretch.", resolve: (c) => formatTime(c.from, c.clock) }),
    end: t.field({ type: "EventTime", description: "Of the stretch.", resolve: (c) => formatTime(c.to, c.clock) }),
    times: t.field({
      type: ["EventTime"],
      description:
        "Ascending. Where events are few enough, each one's time comes twice: just before it and just after.",
      resolve: ({ times, clock }) => times.map((time) => formatTime(time, clock)),
    }),
    total: t.exposeFloatList("total", { description: "Of all marks together, at `times`." }),
    byMark: t.field({
      type: t.listRef(t.listRef("Float")),
      description: "For each of `marks`, at `times`.",
      resolve: ({ byMark }) => byMark,
    }),
    events: t.field({
      type: [MarkedTimeType],
      description: "The events in the stretch, evenly thinned to at most 2,000.",
      resolve: ({ events, clock }) => events.map(({ time, mark }) => ({ time: formatTime(time, clock), mark })),
    }),
    eventCount: t.exposeInt("eventCount", { description: "Their number before thinning." }),
  }),
});

builder.objectField(RunType, "intensity", (t) =>
  t.field({
    type: IntensityCurveType,
    description: "The fitted intensity, with the events under it.",
    args: {
      datasetVersionId: t.arg.id({ permission: "datasetVersion:read", description: "By default, the run's own." }),
      sequence: t.arg.string({ description: "By default, the first sequence that has events." }),
      start: t.arg({ type: "EventTime", description: "By default, the sequence's start." }),
      end: t.arg({ type: "EventTime", description: "By default, its end." }),
      points: t.arg.int({ required: true, defaultValue: 1000, description: "About how many times, at most 10,000." }),
    },
    resolve: async (run, { datasetVersionId: id, sequence, start, end, points }, context) => {
      const version = await (id ? loadVersion(context, id) : requireRunData(context, run));
      const { clock } = summaryOf(version);
      return context.compute("intensity", {
        runId: run.id,
        versionId: version.id,
        sequence: sequence ?? undefined,
        from: timeIn(start, clock, "start"),
        to: timeIn(end, clock, "end"),
        points: within("points", points, 2, 10_000),
      });
    },
  }),
);
