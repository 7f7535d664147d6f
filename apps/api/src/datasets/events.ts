import { formatTime } from "@aftershock/events";
import { summaryOf, type VersionSummary } from "@aftershock/store";
import { builder } from "../graphql/builder";
import { connectionOf, pageArgs, pageAt, pageRange } from "../graphql/connection";
import { timeIn, timeOut } from "./clock";
import { loadVersion } from "./dataset-version";
import type { EventRow, SequenceRow } from "./view-tasks";

/** A row with the summary of its version, which gives its times and marks their meaning. */
export type Framed<Row> = Row & { frame: VersionSummary };

const known = (value: number | undefined): number | null => (Number.isFinite(value) ? (value ?? null) : null);

export const EventType = builder.objectRef<Framed<EventRow>>("Event").implement({
  description: "One event.",
  fields: (t) => ({
    eventId: t.exposeString("eventId", { nullable: true, description: "What its source calls it, if it has an id." }),
    sequence: t.exposeString("sequence", { description: "Its sequence's id." }),
    time: t.field({
      type: "EventTime",
      description: "When it happened.",
      resolve: (e) => formatTime(e.time, e.frame.clock),
    }),
    mark: t.string({ description: "Its kind.", resolve: ({ mark, frame }) => frame.marks[mark] }),
    x: t.float({
      nullable: true,
      description: "Its first coordinate, or its longitude.",
      resolve: ({ x }) => known(x),
    }),
    y: t.float({
      nullable: true,
      description: "Its second coordinate, or its latitude.",
      resolve: ({ y }) => known(y),
    }),
    z: t.float({ nullable: true, description: "Its third coordinate.", resolve: ({ z }) => known(z) }),
    magnitude: t.float({ nullable: true, description: "Its size.", resolve: ({ magnitude }) => known(magnitude) }),
    attributes: t.field({
      type: "JSON",
      nullable: true,
      description: "Its attributes by name, each null where it is missing. Null if the dataset has none.",
      resolve: ({ attributes }) => attributes,
    }),
  }),
});

const SequenceType = builder.objectRef<Framed<SequenceRow>>("Sequence").implement({
  description: "One stream of events in a dataset.",
  fields: (t) => ({
    name: t.exposeString("id", { description: "Its id in the data, which arguments named `sequence` take." }),
    eventCount: t.exposeInt("eventCount", { description: "Its events." }),
    start: t.field({
      type: "EventTime",
      nullable: true,
      description: "The time of its first event.",
      resolve: ({ start, frame }) => timeOut(start, frame.clock),
    }),
    end: t.field({
      type: "EventTime",
      nullable: true,
      description: "The time of its last event.",
      resolve: ({ end, frame }) => timeOut(end, frame.clock),
    }),
  }),
});

const EventConnection = connectionOf(EventType);
const SequenceConnection = connectionOf(SequenceType);

const SequenceOrder = builder.enumType("SequenceOrder", {
  description: "How to order sequences.",
  values: {
    FILE: { description: "As they came." },
    EVENT_COUNT: { description: "By their number of events, the longest first." },
  },
});

builder.queryFields((t) => ({
  sequences: t.field({
    type: SequenceConnection,
    description: "The sequences of a dataset version.",
    args: {
      datasetVersionId: t.arg.id({ required: true, permission: "datasetVersion:read", description: "The version." }),
      search: t.arg.string({ description: "Part of the name." }),
      orderBy: t.arg({ type: SequenceOrder, description: "By default, as they came." }),
      ...pageArgs(t.arg),
    },
    resolve: async (_, { datasetVersionId: versionId, search, orderBy, ...page }, context) => {
      const frame = summaryOf(await loadVersion(context, versionId));
      const longestFirst = orderBy === "EVENT_COUNT";
      const range = { ...pageRange(page), reversed: page.direction === (longestFirst ? "asc" : "desc") };
      const { total, rows } = await context.compute("sequences", {
        versionId,
        search: search ?? "",
        longestFirst,
        range,
      });
      return pageAt(
        range.start,
        rows.map((row) => ({ ...row, frame })),
        total,
      );
    },
  }),
  events: t.field({
    type: EventConnection,
    description: "The events of a dataset version, by sequence and then by time. For all of them, use `downloadUrl`.",
    args: {
      datasetVersionId: t.arg.id({ required: true, permission: "datasetVersion:read", description: "The version." }),
      sequence: t.arg.string({ description: "Only this sequence's." }),
      start: t.arg({ type: "EventTime", description: "Only those at or after this time." }),
      end: t.arg({ type: "EventTime", description: "Only those at or before this time." }),
      ...pageArgs(t.arg),
    },
    resolve: async (_, { datasetVersionId: versionId, sequence, start, end, ...page }, context) => {
      const frame = summaryOf(await loadVersion(context, versionId));
      const range = { ...pageRange(page), reversed: page.direction === "desc" };
      const span = { start: timeIn(start, frame.clock, "start"), end: timeIn(end, frame.clock, "end") };
      const { total, rows } = await context.compute("events", {
        versionId,
        sequence: sequence ?? undefined,
        ...span,
        range,
      });
      return pageAt(
        range.start,
        rows.map((row) => ({ ...row, frame })),
        total,
      );
    },
  }),
}));
