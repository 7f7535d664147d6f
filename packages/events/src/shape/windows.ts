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
  const cuts = log.sequences.map((sequence) => new WindowCut(sequence, length, log.sequences.length === 1));
  if (cuts.reduce((sum, { count }) => sum + count, 0) > LIMITS.sequences) {
    throw new InputError(
      `--cut would make more than ${counted(LIMITS.sequences, "sequence")}, which is the limit. Use longer windows.`,
    );
  }
  const sequences = cuts.flatMap((cut) => Array.from({ length: cut.count }, (_, place) => cut.window(place)));
  return { ...log, sequences };
}

/** The windows of one sequence, each made on demand. */
export class WindowCut {
  readonly start: number;
  readonly count: number;
  readonly end: number;

  constructor(
    private readonly sequence: EventSequence,
    private readonly length: number,
    /** Whether it is its log's only sequence, whose windows are named by their numbers alone. */
    private readonly isAlone: boolean,
  ) {
    const { times, window } = sequence;
    this.start = window?.start ?? times[0];
    this.end = window?.end ?? times[times.length - 1];
    this.count = Math.max(1, Math.ceil((this.end - this.start) / length - 1e-9)) || 0;
  }

  window(place: number): EventSequence {
    const { sequence, count } = this;
    const edge = (at: number): number => (at < count ? this.start + at * this.length : this.end);
    const first = (at: number): number => (at < count ? countBefore(sequence.times, edge(at)) : sequence.times.length);
    return {
      ...sliceEvents(sequence, first(place), first(place + 1)),
      id: this.isAlone && !sequence.id.includes("/") ? String(place) : `${sequence.id}/${place}`,
      // With no known start, the first event only starts the clock.
      window: {
        ...((place > 0 || sequence.window?.start !== undefined) && { start: edge(place) }),
        end: edge(place + 1),
      },
    };
  }
}
