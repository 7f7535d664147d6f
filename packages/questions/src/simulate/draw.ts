// What a job and the command share. The command streams the events, and so may draw more than a job's file can hold.
import { InputError } from "@aftershock/base";
import { describeLog, type EventLog, formatTime } from "@aftershock/events";
import { checkSimulateRequest, type Simulation, simulate, usualEventCap } from "@aftershock/inference";
import { createProcess } from "@aftershock/process";
import { parseMoment } from "../input";
import type { InputOf } from "../question";
import { timeUnitOf } from "../standard-fields";
import type { QuestionContext } from "../steps";
import type { SequenceColumns, SimulationResult, simulateQuestion } from "./schema";

export type SimulateInput = InputOf<typeof simulateQuestion>;

type Drawing = Pick<QuestionContext<SimulateInput>, "input" | "seed" | "model" | "onProgress">;

/** `model` is the name of the fitted model, if there was one. */
export type Drawn = Simulation & { model?: string };

/** Throws an `InputError` for an input that no model could satisfy. */
export function checkSimulateInput({ process, parameters, ...request }: SimulateInput): void {
  if (process === undefined && parameters !== undefined) {
    throw new InputError("Parameters (--set) are those of a named process. A fitted model has its own.");
  }
  const usualHorizon = process === undefined ? undefined : createProcess(process, parameters).horizon;
  checkSimulateRequest({ ...request, horizon: request.horizon ?? usualHorizon });
}

/** Throws an `InputError` unless there is exactly one thing to draw from. */
export function checkSimulateSource({ process }: SimulateInput, models: number): void {
  if (models > 0 && process !== undefined) throw new InputError("Give either a model or a named process, not both.");
  if (models === 0 && process === undefined) throw new InputError("Give a model or a named process to draw from.");
}

/** `mostEvents` bounds the usual cap, over all sequences. */
export async function drawEvents(drawing: Drawing, mostEvents = Infinity): Promise<Drawn> {
  const { input, seed, onProgress } = drawing;
  const { sequences, events } = input;
  const process = input.process === undefined ? undefined : createProcess(input.process, input.parameters);
  const source = process ?? (await drawing.model());
  const { clock } = source;
  const horizon = input.horizon ?? (events === undefined ? process?.horizon : undefined);
  const start = input.start ?? (clock.kind === "date" ? parseMoment("now", clock, "start") : 0);
  const request = { sequences, horizon, events, start, seed };
  const maxEvents = input.maxEvents ?? Math.min(usualEventCap(source, request), Math.floor(mostEvents / sequences));
  const simulation = await simulate(source, { ...request, maxEvents }, { onProgress });
  return { ...simulation, model: process ? undefined : source.name };
}

export function describeDrawn(drawn: Drawn, { input, seed }: Pick<Drawing, "input" | "seed">): SimulationResult {
  const { log, cappedSequences, model, warnings } = drawn;
  const { clock } = log;
  return {
    ...describeLog(log),
    cappedSequences,
    model,
    process: input.process,
    clock,
    timeUnit: timeUnitOf(clock),
    seed,
    from: formatTime(log.sequences[0].window?.start ?? 0, clock),
    warnings,
  };
}

export function columnsOf({ sequences, marks, clock }: EventLog): SequenceColumns[] {
  return sequences.map((sequence) => ({
    sequence: sequence.id,
    times: Array.from(sequence.times, (time) => formatTime(time, clock)),
    marks: Array.from(sequence.marks, (mark) => marks[mark]),
    positions: sequence.positions?.map((axis) => Array.from(axis)),
    magnitudes: sequence.magnitudes && Array.from(sequence.magnitudes),
  }));
}
