import {
  describeLog,
  type EventLog,
  formatTime,
  type LogDescription,
  OUTPUT_FORMATS,
  writeEvents,
} from "@aftershock/events";
import { checkSimulateRequest, simulate, simulateProcess } from "@aftershock/inference";
import { createProcess } from "@aftershock/process";
import { z } from "zod";
import { defineJob } from "../job-kind";

/** The file lies in one row of Postgres, so it must stay well under what a row can carry. */
const MOST_EVENTS = 2_000_000;
const PREVIEW_EVENTS = 2000;

export interface SimulationSummary extends LogDescription {
  cappedSequences: number;
  /** The first events, sequence by sequence. The file has them all. */
  preview: { sequence: string; time: number | string; mark: string }[];
}

/** New sequences from a run's model, or from a named process if one is given. */
export const simulateJob = defineJob({
  name: "simulate",
  input: z
    .strictObject({
      process: z.string().optional(),
      parameters: z.record(z.string(), z.unknown()).optional(),
      sequences: z.number().default(1),
      horizon: z.number().optional(),
      events: z.number().optional(),
      start: z.number().optional(),
      maxEvents: z.number().optional(),
    })
    .refine(
      ({ sequences, events = 0, maxEvents = 0 }) => sequences * Math.max(events, maxEvents, 1) <= MOST_EVENTS,
      `a server simulates at most ${MOST_EVENTS} events in one job. Ask for fewer, or use the command line.`,
    ),
  needsModel: false,
  check: ({ process, parameters, ...request }) => {
    const usualHorizon = process === undefined ? undefined : createProcess(process, parameters).horizon;
    checkSimulateRequest({ horizon: usualHorizon, ...request });
  },
  plan: () => [0],
  runPart: async (_, { input: { process, parameters, ...given }, seed, model, onProgress, warn }) => {
    const request = { maxEvents: Math.floor(MOST_EVENTS / given.sequences), ...given, seed };
    const { log, cappedSequences, warnings } =
      process === undefined
        ? await simulate(await model(), request, { onProgress })
        : await simulateProcess(process, parameters, request, { onProgress });
    for (const warning of warnings) warn(warning);
    return { log, cappedSequences };
  },
  merge: async ([{ log, cappedSequences }]) => {
    const chunks: Uint8Array[] = [];
    for await (const chunk of writeEvents(log, "csv")) chunks.push(chunk);
    const result: SimulationSummary = { ...describeLog(log), cappedSequences, preview: previewOf(log) };
    return {
      result,
      files: [{ name: "events.csv", contentType: OUTPUT_FORMATS.csv.mediaType, bytes: Buffer.concat(chunks) }],
    };
  },
});

function previewOf({ sequences, marks, clock }: EventLog): SimulationSummary["preview"] {
  const preview: SimulationSummary["preview"] = [];
  for (const sequence of sequences) {
    sequence.times.subarray(0, PREVIEW_EVENTS - preview.length).forEach((time, index) => {
      preview.push({ sequence: sequence.id, time: formatTime(time, clock), mark: marks[sequence.marks[index]] });
    });
  }
  return preview;
}
