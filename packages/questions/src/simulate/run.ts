import { InputError } from "@aftershock/base";
import { type EventLog, formatTime, OUTPUT_FORMATS, writeEvents } from "@aftershock/events";
import { type AnswerFile, defineRun } from "../steps";
import { checkSimulateInput, checkSimulateSource, columnsOf, describeDrawn, drawEvents } from "./draw";
import { PREVIEW_EVENTS, type SimulationFormat, type SimulationResult, simulateQuestion } from "./schema";

/** A file lies in one row of Postgres, so it must stay well under what a row can carry. */
const MOST_EVENTS = 2_000_000;

/** New sequences from a run's model, or from a named process. */
export const simulateRun = defineRun(simulateQuestion, {
  check: (input) => {
    const { sequences, events = 1, maxEvents = 1 } = input;
    if (sequences * Math.max(events, maxEvents) > MOST_EVENTS) {
      throw new InputError(
        `A server simulates at most ${MOST_EVENTS} events in one job. Ask for fewer, or simulate from a model file.`,
      );
    }
    checkSimulateInput(input);
  },
  plan: ({ input, models }) => {
    checkSimulateSource(input, models);
    return [0];
  },
  runPart: (_, context) => drawEvents(context, MOST_EVENTS),
  merge: async ([drawn], context) => {
    const files: AnswerFile[] = [];
    for (const format of new Set(["csv" as const, context.input.format ?? "csv"])) {
      files.push(await eventsFile(drawn.log, format));
    }
    return { result: { ...describeDrawn(drawn, context), preview: previewOf(drawn.log) }, files };
  },
});

async function eventsFile(log: EventLog, format: SimulationFormat): Promise<AnswerFile> {
  if (format === "json") {
    return { name: "events.json", contentType: "application/json", bytes: Buffer.from(JSON.stringify(columnsOf(log))) };
  }
  const { extension, mediaType } = OUTPUT_FORMATS[format];
  const chunks: Uint8Array[] = [];
  for await (const chunk of writeEvents(log, format)) chunks.push(chunk);
  return { name: `events.${extension}`, contentType: mediaType, bytes: Buffer.concat(chunks) };
}

function previewOf({ sequences, marks, clock }: EventLog): SimulationResult["preview"] {
  const preview: SimulationResult["preview"] = [];
  for (const sequence of sequences) {
    sequence.times.subarray(0, PREVIEW_EVENTS - preview.length).forEach((time, index) => {
      preview.push({ sequence: sequence.id, time: formatTime(time, clock), mark: marks[sequence.marks[index]] });
    });
  }
  return preview;
}
