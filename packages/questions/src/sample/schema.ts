import { z } from "zod";
import { csepSummary, leastMagnitudeInput } from "../csep/schema";
import { eventTime, field, lengthInput, record } from "../fields";
import { fixedParametersInput, magnitudesInput, magnitudeTableResult } from "../magnitudes/schema";
import { defineQuestion, ONE_MODEL, type ResultOf } from "../question";
import { clockResult, historyInputs, maxEventsInput, timeUnitResult, warningsResult } from "../standard-fields";
import { originInputs, placedEvent, samplerInputs, sequenceResult, spaceResult } from "./draw-fields";

const input = z.strictObject({
  ...originInputs,
  elapsed: historyInputs.elapsed,
  horizon: field(
    lengthInput.optional(),
    "Draw whole futures of this length, in the data's unit of time. By default, the next event alone.",
  ),
  samples: field(z.int().min(1).optional(), "How many to draw, up to 100,000. By default 1,000."),
  cellSize: field(z.number().optional(), "The side of the grid's cells. By default about 40 of them span the data.", {
    flag: "--cell-size <size>",
  }),
  bounds: field(
    z.array(z.number()).max(4).optional(),
    "West, south, east and north of the grid. By default, the extent of the data.",
    { flag: "--bounds <west,south,east,north>", commas: true },
  ),
  ...samplerInputs,
  maxEvents: maxEventsInput,
  magnitudes: magnitudesInput,
  fixedParameters: fixedParametersInput,
  csep: field(
    z.boolean().optional(),
    "Keep the futures as CSEP's catalogues, and test them if the data cover the horizon.",
  ),
  leastMagnitude: leastMagnitudeInput,
});

const grid = record(
  "SamplingGrid",
  "Square cells over the first two coordinates. Across the date line, longitudes run on past 180.",
  {
    west: field(z.number(), "The least x or longitude."),
    south: field(z.number(), "The least y or latitude."),
    cellSize: field(z.number(), "The side of a cell."),
    columns: field(z.int(), "Cells from west to east."),
    rows: field(z.int(), "Cells from south to north; 1 where positions have one coordinate."),
  },
);

const cell = record("SamplingCell", "A cell of the grid, or a discrete place.", {
  bounds: field(z.array(z.number()).optional(), "West, south, east and north."),
  place: field(z.string().optional(), "Its name, where positions are discrete."),
  expectedCount: field(z.number(), "The mean number of events over the samples."),
  probabilityOfAny: field(z.number(), "The chance of at least one."),
  observedCount: field(z.int(), "How many really fell in it."),
});

const result = record(
  "SpatialSamples",
  "Where sampled events fell. The job's files `grid.csv` and `grid.geojson` hold the whole grid, and with no " +
    "horizon `events.csv` and `events.geojson` hold every sample.",
  {
    model: field(z.string().optional(), "The name of the model that drew them."),
    timeUnit: timeUnitResult,
    clock: clockResult,
    space: spaceResult,
    sequence: sequenceResult,
    from: field(eventTime, "When they begin."),
    to: field(eventTime.nullable(), "The end of the horizon, if there is one."),
    samples: field(z.int(), "How many were drawn."),
    seed: field(z.int(), "The seed of the draws."),
    expectedCount: field(z.number(), "The mean number of events in a sample."),
    expectedOutside: field(z.number(), "The part of that which fell off the grid."),
    grid: field(grid.nullable(), "Null where positions are discrete places."),
    cells: field(z.array(cell), "Those in which anything fell. A job keeps up to 10,000, the fullest first."),
    events: field(z.array(placedEvent), "With no horizon, the samples of the next event. A job keeps the first 2,000."),
    observed: field(z.array(placedEvent), "What the data say came next, or within the horizon, up to 5,000."),
    observedCount: field(z.int(), "How many such events the data have."),
    cappedSamples: field(z.int(), "How many futures were stopped at the cap on their events."),
    magnitudeTable: magnitudeTableResult,
    csep: field(csepSummary.optional(), "With `csep`. A job's files then hold pyCSEP's formats too."),
    notes: field(z.array(z.string()).optional(), "What the futures include and leave out."),
    warnings: warningsResult,
  },
);

export const sampleQuestion = defineQuestion({
  name: "sample",
  summary: "draw where the next event falls, or map the events to expect over a horizon",
  examples: [
    "sample model.safetensors earthquakes.csv --samples 5000 --out next.csv",
    "sample model.safetensors earthquakes.csv --horizon 7d --cell-size 0.5 --out week.geojson",
    "sample etas.safetensors earthquakes.csv --horizon 7d --cell-size 0.1 --to csep-catalogues --out week.csv",
    "sample --run RUN --horizon 7d",
  ],
  models: ONE_MODEL,
  readsEvents: true,
  seeded: true,
  input,
  result,
});

export type SampleResult = ResultOf<typeof sampleQuestion>;
