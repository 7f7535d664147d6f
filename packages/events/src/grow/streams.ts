import { joinEvents } from "../columns";
import type { EventLog, EventSequence } from "../event-log";
import { entryOf } from "../prepare/match-events";
import { ONLY_SEQUENCE } from "../read/row-event";
import { cutIntoWindows } from "../shape/windows";
import { parseDuration } from "../time/clock";
import type { GrowingData } from "./dataset";

// A dataset that was cut into windows is changed as the streams that it was cut from, and then cut again.

const WINDOW_ID = /^(?:(.+)\/)?\d+$/s;

/** The dataset's events as they were before `cut`; with no `cut`, as they are. */
export function streamsOf(dataset: GrowingData): EventLog {
  const { log, options } = dataset;
  if (options?.cut === undefined) return log;
  const sequences = [...groupWindows(log.sequences, dataset, () => true)].map(([id, windows]): EventSequence => {
    const stream = { ...joinEvents(windows), id };
    const start = windows[0].window?.start;
    const end = windows[windows.length - 1].window?.end;
    // Cutting ends the last window at the last event, unless an end was stated.
    const window = {
      ...(start !== undefined && { start }),
      ...(end !== undefined && end !== stream.times.at(-1) && { end }),
    };
    return Object.keys(window).length > 0 ? { ...stream, window } : stream;
  });
  return { ...log, sequences };
}

/** The inverse of `streamsOf`. Windows that the dataset has keep their order, and new ones follow them. */
export function windowsOf(streams: EventLog, { log, options }: GrowingData): EventLog {
  if (options?.cut === undefined) return streams;
  const cut = cutIntoWindows(streams, parseDuration(options.cut, streams.clock, "--cut"));
  const places = new Map(log.sequences.map(({ id }, place) => [id, place]));
  const placeOf = ({ id }: EventSequence): number => places.get(id) ?? places.size;
  return { ...cut, sequences: cut.sequences.toSorted((left, right) => placeOf(left) - placeOf(right)) };
}

/** Incoming events, with those that name one of the dataset's windows put in its stream. Their time decides the window. */
export function joinWindows(incoming: EventLog, dataset: GrowingData): EventLog {
  if (dataset.options?.cut === undefined) return incoming;
  const streams = new Set(groupWindows(dataset.log.sequences, dataset, () => true).keys());
  const isNumbered = dataset.log.sequences.some(({ id }) => /^\d+$/.test(id));
  const isWindow = (id: string, stream: string): boolean =>
    !streams.has(id) && streams.has(stream) && (isNumbered || id.includes("/"));
  const groups = groupWindows(incoming.sequences, dataset, isWindow);
  return { ...incoming, sequences: [...groups].map(([id, windows]) => ({ ...joinEvents(windows), id })) };
}

function groupWindows(
  sequences: EventSequence[],
  { report }: GrowingData,
  isWindow: (id: string, stream: string) => boolean,
): Map<string, EventSequence[]> {
  const groups = new Map<string, EventSequence[]>();
  for (const sequence of sequences) {
    const [window, stream = report?.shaping?.stream ?? ONLY_SEQUENCE] = WINDOW_ID.exec(sequence.id) ?? [];
    entryOf(groups, window && isWindow(window, stream) ? stream : sequence.id, () => []).push(sequence);
  }
  return groups;
}
