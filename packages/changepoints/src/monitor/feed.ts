import { type Clock, countBefore, type EventLog, type TimeSpan } from "@aftershock/events";
import { poolSequences } from "@aftershock/inference/streams";
import { type Holidays, holidaysOf, type Stream } from "@aftershock/process/calendar";

/** The events that a monitor watches: all of a log's sequences as one stream, which may grow. */
export class Feed implements Stream {
  times: Float64Array;
  marks: Int32Array;
  markNames: string[];
  start: number;
  /** The last time that is known to have been recorded. */
  end: number;
  unobserved: TimeSpan[];
  readonly clock: Clock;
  /** `times` and `marks` are the first part of these, once the feed has grown. */
  private room?: { times: Float64Array; marks: Int32Array };

  private constructor(
    log: EventLog,
    readonly holidays: Holidays | undefined,
  ) {
    const stream = poolSequences(log);
    this.times = stream.times;
    this.marks = stream.marks;
    this.start = stream.start;
    this.end = stream.end;
    this.unobserved = stream.unobserved;
    this.markNames = log.marks;
    this.clock = log.clock;
  }

  static async of(log: EventLog): Promise<Feed> {
    return new Feed(log, await holidaysOf(log.clock));
  }

  /**
   * Takes in more events, whose marks go on from the feed's, and returns the time of the earliest. The cost is that of
   * those events and of the ones that they precede.
   */
  add(log: EventLog): number {
    const added = poolSequences(log);
    this.markNames = log.marks;
    this.unobserved = added.unobserved;
    const size = this.times.length + added.times.length;
    if (!this.room || this.room.times.length < size) {
      const capacity = Math.ceil(1.25 * size) + 1024;
      this.room = { times: new Float64Array(capacity), marks: new Int32Array(capacity) };
      this.room.times.set(this.times);
      this.room.marks.set(this.marks);
    }
    const { times, marks } = this.room;
    let old = this.times.length - 1;
    for (let fresh = added.times.length - 1; fresh >= 0; ) {
      const place = old + fresh + 1;
      const isOld = old >= 0 && times[old] > added.times[fresh];
      times[place] = isOld ? times[old] : added.times[fresh];
      marks[place] = isOld ? marks[old--] : added.marks[fresh--];
    }
    this.times = times.subarray(0, size);
    this.marks = marks.subarray(0, size);
    this.start = Math.min(this.start, this.times[0] ?? Infinity);
    this.end = Math.max(this.end, this.times.at(-1) ?? -Infinity);
    return added.times[0] ?? Infinity;
  }

  /** The number of events in [from, to). */
  count(from: number, to: number): number {
    return countBefore(this.times, to) - countBefore(this.times, from);
  }
}
