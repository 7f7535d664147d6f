import type { SamplingCell, SamplingGrid, SpatialSamples } from "@aftershock/inference";
import { sampleJob } from "@aftershock/questions";
import { ClockType } from "../datasets/clock";
import { SpaceType } from "../datasets/dataset-version";
import { builder } from "../graphql/builder";
import { jobResultField } from "../jobs/job";
import { PlacedEventType } from "./drawing";

const GridType = builder.objectRef<SamplingGrid>("SamplingGrid").implement({
  description: "Square cells over the first two coordinates. Across the date line, longitudes run on past 180.",
  fields: (t) => ({
    west: t.exposeFloat("west", { description: "The least x or longitude." }),
    south: t.exposeFloat("south", { description: "The least y or latitude." }),
    cellSize: t.exposeFloat("cellSize", { description: "The side of a cell." }),
    columns: t.exposeInt("columns", { description: "Cells from west to east." }),
    rows: t.exposeInt("rows", { description: "Cells from south to north; 1 where positions have one coordinate." }),
  }),
});

const GridCellType = builder.objectRef<SamplingCell>("SamplingCell").implement({
  description: "A cell of the grid, or a discrete place.",
  fields: (t) => ({
    bounds: t.exposeFloatList("bounds", { nullable: true, description: "West, south, east and north." }),
    place: t.exposeString("place", { nullable: true, description: "Its name, where positions are discrete." }),
    expectedCount: t.exposeFloat("expectedCount", { description: "The mean number of events over the samples." }),
    probabilityOfAny: t.exposeFloat("probabilityOfAny", { description: "The chance of at least one." }),
    observedCount: t.exposeInt("observedCount", { description: "How many really fell in it." }),
  }),
});

const SpatialSamplesType = builder.objectRef<SpatialSamples<number | string>>("SpatialSamples").implement({
  description:
    "Where sampled events fell. The job's files `grid.csv` and `grid.geojson` hold the whole grid, and with no " +
    "horizon `events.csv` and `events.geojson` hold every sample.",
  fields: (t) => ({
    clock: t.expose("clock", { type: ClockType, description: "What times and waits mean." }),
    space: t.expose("space", { type: SpaceType, description: "What positions mean." }),
    sequence: t.exposeString("sequence", { description: "The sequence that the samples go on from." }),
    from: t.expose("from", { type: "EventTime", description: "When they begin." }),
    to: t.expose("to", { type: "EventTime", nullable: true, description: "The end of the horizon, if there is one." }),
    samples: t.exposeInt("samples", { description: "How many were drawn." }),
    expectedCount: t.exposeFloat("expectedCount", { description: "The mean number of events in a sample." }),
    expectedOutside: t.exposeFloat("expectedOutside", { description: "The part of that which fell off the grid." }),
    grid: t.expose("grid", {
      type: GridType,
      nullable: true,
      description: "Null where positions are discrete places.",
    }),
    cells: t.expose("cells", {
      type: [GridCellType],
      description: "Those in which anything fell, the fullest first, up to 10,000.",
    }),
    events: t.expose("events", {
      type: [PlacedEventType],
      description: "With no horizon, the first 2,000 samples of the next event.",
    }),
    observed: t.expose("observed", {
      type: [PlacedEventType],
      description: "What the data say came next, or within the horizon, up to 5,000.",
    }),
    observedCount: t.exposeInt("observedCount", { description: "How many such events the data have." }),
    cappedSamples: t.exposeInt("cappedSamples", {
      description: "How many futures were stopped at the cap on their events.",
    }),
  }),
});

jobResultField("spatialSamples", sampleJob.name, SpatialSamplesType);
