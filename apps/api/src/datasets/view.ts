import { datedCompleteness, formatTime } from "@aftershock/events";
import { summaryOf } from "@aftershock/store";
import type { TaskResult } from "../compute/tasks";
import { builder } from "../graphql/builder";
import { within } from "../graphql/filters";
import { timeIn } from "./clock";
import { CompletenessType } from "./completeness";
import { DatasetVersionType } from "./dataset-version";
import { EventType, type Framed } from "./events";

type View = TaskResult<"view">;
type Grid = NonNullable<View["grid"]>;

const RateType = builder.objectRef<Framed<View["rate"]>>("Rate").implement({
  description: "Counts of events in bins of equal width.",
  fields: (t) => ({
    start: t.field({
      type: "EventTime",
      description: "Where the first bin begins.",
      resolve: ({ start, frame }) => formatTime(start, frame.clock),
    }),
    width: t.exposeFloat("width", { description: "Of a bin, in the clock's unit." }),
    counts: t.field({
      type: t.listRef(t.listRef("Int")),
      description: "For each of the version's marks, the count in each bin.",
      resolve: ({ counts }) => counts,
    }),
  }),
});

const GapsType = builder.objectRef<View["gaps"]>("Gaps").implement({
  description: "A histogram of the gaps between successive events, on a logarithmic scale.",
  fields: (t) => ({
    edges: t.exposeFloatList("edges", {
      description: "Of the bins, in the clock's unit: one more than there are bins.",
    }),
    counts: t.exposeIntList("counts", { description: "The gaps in each bin." }),
    zeros: t.exposeInt("zeros", { description: "The gaps of length zero, which no bin holds." }),
  }),
});

const GridCellType = builder.objectRef<Grid["cells"][number]>("GridCell").implement({
  description: "A cell of a grid that holds events.",
  fields: (t) => ({
    x: t.exposeFloat("x", { description: "Of its centre." }),
    y: t.exposeFloat("y", { description: "Of its centre." }),
    count: t.exposeInt("count", { description: "Its events." }),
  }),
});

const GridType = builder.objectRef<Grid>("Grid").implement({
  description: "Counts of events on a grid over their first two coordinates.",
  fields: (t) => ({
    xMin: t.exposeFloat("xMin", { description: "Its left edge." }),
    xMax: t.exposeFloat("xMax", { description: "Its right edge." }),
    yMin: t.exposeFloat("yMin", { description: "Its lower edge." }),
    yMax: t.exposeFloat("yMax", { description: "Its upper edge." }),
    size: t.exposeInt("size", { description: "The number of cells along each side." }),
    cells: t.expose("cells", { type: [GridCellType], description: "Those that are not empty." }),
  }),
});

const ViewType = builder.objectRef<Framed<View>>("DatasetView").implement({
  description: "What charts need of some events. Its size does not depend on their number.",
  fields: (t) => ({
    start: t.field({
      type: "EventTime",
      description: "Of the view.",
      resolve: (v) => formatTime(v.start, v.frame.clock),
    }),
    end: t.field({ type: "EventTime", description: "Of the view.", resolve: (v) => formatTime(v.end, v.frame.clock) }),
    eventCount: t.exposeInt("events", { description: "The events in the view." }),
    markCounts: t.exposeIntList("markCounts", { description: "Those of each of the version's marks." }),
    rate: t.field({
      type: RateType,
      description: "Events over time.",
      resolve: ({ rate, frame }) => ({ ...rate, frame }),
    }),
    gaps: t.expose("gaps", { type: GapsType, description: "The gaps between events." }),
    grid: t.expose("grid", {
      type: GridType,
      nullable: true,
      description: "Events over space, if they have positions.",
    }),
    completeness: t.field({
      type: CompletenessType,
      nullable: true,
      description: "Of the events in the view, if at least ten have magnitudes on a scale of earthquakes.",
      resolve: ({ completeness, frame }) => completeness && datedCompleteness(completeness, frame.clock),
    }),
    sample: t.field({
      type: [EventType],
      description: "At most `maxEvents` events: evenly thinned, but with the largest magnitudes and the rarest marks.",
      resolve: ({ sample, frame }) => sample.map((event) => ({ ...event, frame })),
    }),
  }),
});

builder.objectField(DatasetVersionType, "view", (t) =>
  t.field({
    type: ViewType,
    description: "Its events, or some of them, aggregated for charts.",
    args: {
      sequence: t.arg.string({ description: "Only this sequence." }),
      start: t.arg({ type: "EventTime", description: "By default, the first event." }),
      end: t.arg({ type: "EventTime", description: "By default, the last event." }),
      bins: t.arg.int({
        required: true,
        defaultValue: 120,
        description: "Of the rate, at most 2,000. Data with very many marks get fewer.",
      }),
      gridSize: t.arg.int({ required: true, defaultValue: 64, description: "Cells along each side, at most 256." }),
      maxEvents: t.arg.int({ required: true, defaultValue: 2000, description: "In the sample, at most 10,000." }),
    },
    resolve: async (version, args, context) => {
      const frame = summaryOf(version);
      const view = await context.compute("view", {
        versionId: version.id,
        sequence: args.sequence ?? undefined,
        start: timeIn(args.start, frame.clock, "start"),
        end: timeIn(args.end, frame.clock, "end"),
        bins: within("bins", args.bins, 1, 2000),
        gridSize: within("gridSize", args.gridSize, 1, 256),
        maxEvents: within("maxEvents", args.maxEvents, 1, 10_000),
      });
      return { ...view, frame };
    },
  }),
);
