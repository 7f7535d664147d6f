import { counted, InputError } from "@aftershock/base";
import { countBefore, sliceEvents } from "../columns";
import type { EventLog, EventSequence, ObservationWindow } from "../event-log";
import { LIMITS } from "../limits";

/** Gives every sequence this observation window, and leaves out the events outside it. Both ends are included. */
export function setWindow(log: EventLog, { start, end }: ObservationWindow): EventLog {
  if (start !== undefined && end !== undefined && end <= start) throw new InputError("--end must come after --start.");
  const sequences = log.sequences.map((sequence) => {
    const { times } = sequence;
    const from = start === undefined ? 0 : countBefore(times, start);
    const to = end === undefined ? times.length : countBefore(times, end, true);
    const window = { ...sequence.window, ...(start !== undefined && { start }), ...(end !== undefined && { end }) };
    return { ...sliceEvents(sequence, from, to), window };
  });
  return { ...log, sequences };
}

/**
 * Cuts each sequence into consecutive windows of `length`, from its window's start or its first event. Each becomes a
 * sequence with that observation window and its times unchanged. Empty windows are kept: quiet time is data too.
 */
export function cutIntoWindows(log: EventLog, length: number): EventLog {
  const spans = log.sequences.map(({ times, window }) => {
    const start = window?.start ?? times[0];
    const end = window?.end ?? times[times.length - 1];
    return { start, end, count: Math.max(1, Math.ceil((end - start) / length - 1e-9)) || 0 };
  });
  if (spans.reduce((sum, { count }) => sum + count, 0) > LIMITS.sequences) {
    throw new InputError(
      `--cut would make more than ${counted(LIMITS.sequences, "sequence")}, which is the limit. Use longer windows.`,
    );
  }
  const sequences = log.sequences.flatMap((sequence, index) => {
    const { start, end, count } = spans[index];
    const edges = Array.from({ length: count + 1 }, (_, edge) => (edge < count ? start + edge * length : end));
    const firsts = edges.map((edge, at) => (at < count ? countBefore(sequence.times, edge) : sequence.times.length));
    return Array.from(
      { length: count },
      (_, piece): EventSequence => ({
        ...sliceEvents(sequence, firsts[piece], firsts[piece + 1]),
        id: log.sequences.length === 1 && !sequence.id.includes("/") ? String(piece) : `${sequence.id}/${piece}`,
        // With no known start, the first event only starts the clock.
        window: {
          ...((piece > 0 || sequence.window?.start !== undefined) && { start: edges[piece] }),
          end: edges[piece + 1],
        },
      }),
    );
  });
  return { ...log, sequences };
}
