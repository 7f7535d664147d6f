import { countBefore, type EventSequence, joinEvents, pickEvents, sliceEvents } from "@aftershock/events";
import { joinPieces, type Piece } from "./pieces";

/** Changes are joined to the columns once they are this many, and this share of the events: a constant cost for each. */
const FEWEST_TO_JOIN = 1000;
const SHARE_TO_JOIN = 1 / 32;

/** A sequence in memory, in which events are found and changed without going through the others. */
export class HeldSequence {
  /** For each time that has changed since `joined`, all the events that it has now. */
  private readonly changed = new Map<number, EventSequence>();
  /** The keys of `changed`, ascending. */
  private changedTimes: number[] = [];
  private idTimes?: Map<string, number | number[]>;
  private frame: Pick<EventSequence, "window" | "history">;

  constructor(
    private joined: EventSequence,
    /** Among its dataset's sequences. */
    readonly place: number,
  ) {
    this.frame = frameOf(joined);
  }

  /** The sequence with only its events at these times, and at its first and its last. */
  excerpt(times: Iterable<number>): EventSequence {
    const wanted = [...new Set([...times, ...this.edges()])].sort((left, right) => left - right);
    const ties = wanted.map((time) => this.at(time));
    return { ...(ties.length > 0 ? joinEvents(ties) : pickEvents(this.joined, [])), ...this.frame };
  }

  /** The times of the first and the last event; none if it is empty. */
  edges(): number[] {
    const edgeOf = (times: ArrayLike<number>, step: 1 | -1): number[] => {
      for (let index = step > 0 ? 0 : times.length - 1; index >= 0 && index < times.length; index += step) {
        if (this.changed.get(times[index])?.times.length !== 0) return [times[index]];
      }
      return [];
    };
    const found = [this.joined.times, this.changedTimes].flatMap((times) => [
      ...edgeOf(times, 1),
      ...edgeOf(times, -1),
    ]);
    return found.length > 0 ? [Math.min(...found), Math.max(...found)] : [];
  }

  /** The times at which events have, or once had, this id. */
  timesOfId(id: string): number[] {
    if (!this.idTimes) {
      this.idTimes = new Map();
      for (const events of this.parts()) this.noteIds(events);
    }
    return [this.idTimes.get(id) ?? []].flat();
  }

  /** Its ids, each as often as it occurs, with "" for events that have none. */
  ids(): string[] {
    this.join();
    return this.joined.ids ?? [];
  }

  /** Each span that the piece clears must be a single time. */
  apply(piece: Piece): void {
    this.frame = frameOf(piece);
    for (const [time] of piece.clears ?? []) this.set(time, pickEvents(piece, []));
    for (const time of new Set(piece.times)) this.set(time, joinEvents([this.at(time), tiesAt(piece, time)]));
    this.noteIds(piece);
    if (this.changed.size > Math.max(FEWEST_TO_JOIN, SHARE_TO_JOIN * this.joined.times.length)) this.join();
  }

  private at(time: number): EventSequence {
    return this.changed.get(time) ?? tiesAt(this.joined, time);
  }

  private set(time: number, events: EventSequence): void {
    if (!this.changed.has(time)) {
      this.changedTimes.splice(this.changedTimes.findLastIndex((each) => each < time) + 1, 0, time);
    }
    this.changed.set(time, events);
  }

  private parts(): EventSequence[] {
    return [this.joined, ...this.changedTimes.map((time) => this.at(time))];
  }

  private join(): void {
    const [joined, ...changes] = this.parts();
    if (changes.length === 0) return;
    const replaced = this.changedTimes.filter((time) => joined.times[countBefore(joined.times, time)] === time);
    const clears = replaced.map((time): [number, number] => [time, time]);
    [this.joined] = joinPieces([joined, { ...joinEvents(changes), ...(clears.length > 0 && { clears }) }]);
    this.changed.clear();
    this.changedTimes = [];
  }

  private noteIds({ ids = [], times }: EventSequence): void {
    const { idTimes } = this;
    for (let index = 0; idTimes && index < ids.length; index++) {
      if (ids[index] === "") continue;
      const known = idTimes.get(ids[index]);
      idTimes.set(ids[index], known === undefined ? times[index] : [...new Set([known, times[index]].flat())]);
    }
  }
}

function frameOf({ window, history }: EventSequence): Pick<EventSequence, "window" | "history"> {
  return { ...(window && { window }), ...(history !== undefined && { history }) };
}

function tiesAt(sequence: EventSequence, time: number): EventSequence {
  return sliceEvents(sequence, countBefore(sequence.times, time), countBefore(sequence.times, time, true));
}
