import { z } from "zod";
import { choice, eventTime, field, lengthInput, record, timeInput } from "../fields";
import { defineQuestion, OPTIONAL_MODEL, type ResultOf } from "../question";
import { clockResult, eventTotals, maxEventsInput, timeUnitResult, warningsResult } from "../standard-fields";

export const PREVIEW_EVENTS = 2000;

const format = choice("SimulationFormat", "A format of simulated events.", {
  csv: "`events.csv`, with a row for each event.",
  easytpp: "`events.jsonl`, as EasyTPP reads it.",
  parquet: "`events.parquet`.",
  json: "`events.json`, with the columns of each sequence.",
});

// The command takes the process as its argument, and the format from --to, --out and --json.
const input = z.strictObject({
  process: field(z.string().optional(), "One of `processes`, to draw from in place of a model.", { flag: "" }),
  parameters: field(z.record(z.string(), z.unknown()).optional(), "The process's parameters. Each has a default.", {
    flag: "--set <name=value>",
  }),
  sequences: field(z.int().min(1).default(1), "How many sequences to draw. By default 1."),
  horizon: field(lengthInput.optional(), "The length of each sequence in time. A process has a usual one."),
  events: field(
    z.int().min(1).optional(),
    "The length of each sequence in events. With a horizon, whichever comes first.",
  ),
  start: field(timeInput.optional(), "When each sequence begins. By default 0, or now for a model of dates."),
  maxEvents: maxEventsInput,
  format: field(format.optional(), "A job writes `events.csv`, and also a file in this format.", { flag: "" }),
});

const simulatedEvent = record("SimulatedEvent", "An event that a simulation drew.", {
  sequence: field(z.string(), "Its sequence's id."),
  time: field(eventTime, "When it falls."),
  mark: field(z.string(), "Its mark."),
});

const sequenceColumns = z.strictObject({
  sequence: field(z.string(), "The sequence's id."),
  times: field(z.array(eventTime), "When its events fall."),
  marks: field(z.array(z.string()), "Their marks."),
  positions: field(z.array(z.array(z.number())).optional(), "One list for each dimension, from a model of positions."),
  magnitudes: field(z.array(z.number()).optional(), "From a model of magnitudes."),
});

const result = record("Simulation", "Sequences drawn from a model or a process. The job's `events.csv` has them all.", {
  ...eventTotals,
  cappedSequences: field(z.int(), "How many sequences were stopped at the cap."),
  model: field(z.string().optional(), "The name of the model that they were drawn from."),
  process: field(z.string().optional(), "The name of the process that they were drawn from."),
  clock: clockResult.optional(),
  timeUnit: timeUnitResult,
  seed: field(z.int().optional(), "The seed of the draws."),
  from: field(eventTime.optional(), "When each sequence begins."),
  warnings: warningsResult.optional(),
  preview: field(z.array(simulatedEvent).optional(), "The first 2,000 events. The command leaves them out.", {
    alwaysStored: true,
  }),
  out: field(z.string().optional(), "The file that the command wrote.", { jsonOnly: true }),
  data: field(z.array(sequenceColumns).optional(), "Every event, where the command wrote no file.", { jsonOnly: true }),
});

export const simulateQuestion = defineQuestion({
  name: "simulate",
  summary: "draw new sequences from a model or a named process",
  examples: [
    "simulate model.safetensors --horizon 365 --out year.csv",
    "simulate hawkes --set baseline=0.5 --set branching=0.8 --set decay=2 --horizon 1000",
    "simulate --run ID --horizon 30d --start 2025-01-01 --out january.parquet",
  ],
  models: OPTIONAL_MODEL,
  readsEvents: false,
  seeded: true,
  input,
  result,
});

export type SimulationResult = ResultOf<typeof simulateQuestion>;
export type SimulationFormat = z.output<typeof format>;
export type SequenceColumns = z.output<typeof sequenceColumns>;
