import {
  attributeHeadings,
  countEvents,
  countMarks,
  countTies,
  type EventLog,
  type EventSequence,
  type GrowingData,
  parseDuration,
  streamsOf,
  timeRange,
  windowsOf,
} from "@aftershock/events";
import type pg from "pg";
import type { DatasetVersion } from "../generated/client";
import { HeldSequence } from "./held-sequence";
import { logOf } from "./load-dataset";
import { joinPieces, type Piece, piecesBetween } from "./pieces";
import { readPieces } from "./read-pieces";
import { summarizeVersion, summaryOf, type VersionSummary } from "./version-summary";
import { piecesOfWindows } from "./window-pieces";

/** What an append to an excerpt makes of the whole. */
export interface Growth {
  /** What to store. */
  pieces: Piece[];
  eventCount: number;
  sequenceCount: number;
  summary: VersionSummary;
}

/**
 * A dataset's newest version in memory, to which an append costs the same whatever its size. One that was cut into
 * windows is held as the streams that it was cut from.
 */
export class HeldDataset {
  private readonly sequences = new Map<string, HeldSequence>();
  private readonly reading: Omit<GrowingData, "log">;
  private readonly windowLength?: number;
  /** The sequence of each id. It is made when first needed, and only where there are several sequences. */
  private owners?: Map<string, string>;
  /** An id that two sequences have, which shows that each numbers its own events. */
  private sharedId?: { id: string; sequences: string[] };
  /** False where the stored windows are not what cutting their streams gives, so that all must be cut anew. */
  readonly isRegular: boolean = true;

  constructor(
    public version: DatasetVersion,
    dataset: GrowingData,
  ) {
    const streams = streamsOf(dataset);
    for (const sequence of streams.sequences)
      this.sequences.set(sequence.id, new HeldSequence(sequence, this.sequences.size));
    const { cut, ...options } = dataset.options ?? {};
    this.reading = { options, report: dataset.report };
    if (cut === undefined) return;
    this.windowLength = parseDuration(cut, streams.clock, "--cut");
    this.isRegular = piecesBetween(dataset.log.sequences, windowsOf(streams, dataset).sequences)?.length === 0;
  }

  /** Whether events of this sequence can be appended here. A new name may be that of a window, or rename the others. */
  takes(sequence: string): boolean {
    return this.windowLength === undefined || this.sequences.has(sequence);
  }

  /**
   * The few events that bear on appending `incoming`: appending to them comes to the same as appending to all. With
   * none, it is enough to show the dataset's marks, clock and columns, and whether it has one sequence.
   */
  excerpt(incoming: EventSequence[] = []): GrowingData {
    const wanted = new Map<HeldSequence, number[]>();
    const want = (name: string | undefined, times: (held: HeldSequence) => number[]): void => {
      const held = name === undefined ? undefined : this.sequences.get(name);
      if (held && !wanted.get(held)?.push(...times(held))) wanted.set(held, times(held));
    };
    const [first, second] = this.sequences.keys();
    for (const name of [first, second]) want(name, () => []);
    for (const { id: name, times, ids = [] } of incoming) {
      want(name, () => [...times]);
      for (const id of ids.filter(Boolean)) {
        const owner = this.sequences.size > 1 || !this.sequences.has(name) ? this.ownerOf(id) : undefined;
        for (const holder of new Set([name, owner])) want(holder, (held) => held.timesOfId(id));
      }
    }
    const { sharedId } = this;
    if (sharedId) for (const name of sharedId.sequences) want(name, (held) => held.timesOfId(sharedId.id));
    const sequences = [...wanted]
      .sort(([left], [right]) => left.place - right.place)
      .map(([held, times]) => held.excerpt(times));
    const { start, end } = summaryOf(this.version);
    const extent = start === null || end === null ? undefined : { start, end, events: this.version.eventCount };
    return { ...this.reading, log: logOf(this.version, sequences), extent };
  }

  /**
   * Takes in the change from an excerpt to `after`. The caller must then set `version`. Undefined, with nothing changed,
   * if it reaches beyond the excerpt, as when a sequence is gone, a column is new or all windows move.
   */
  grow(before: EventLog, after: EventLog): Growth | undefined {
    const own = piecesBetween(before.sequences, after.sequences, { areExcerpts: true });
    const [columnsBefore, columnsAfter] = [before, after].map(({ sequences }) => attributeHeadings(sequences).length);
    if (!own || columnsAfter !== columnsBefore) return undefined;
    const { windowLength, version } = this;
    const stored =
      windowLength === undefined
        ? { pieces: own, newSequences: after.sequences.length - before.sequences.length }
        : piecesOfWindows(before.sequences, after.sequences, windowLength, this.sequences.size === 1);
    if (!stored) return undefined;
    this.apply(own);
    const whole = summaryOf(version);
    const excerpted = summarizeVersion({ log: after });
    const earlierCounts = countMarks(before);
    const summary = {
      ...whole,
      marks: excerpted.marks,
      space: excerpted.space,
      markCounts: excerpted.markCounts.map(
        (count, mark) => count - (earlierCounts[mark] ?? 0) + (whole.markCounts[mark] ?? 0),
      ),
      hasIds: Boolean(whole.hasIds || excerpted.hasIds),
      ties: whole.ties + excerpted.ties - countTies(before),
      ...this.rangeAfter(whole, before, after),
    };
    return {
      pieces: stored.pieces,
      eventCount: version.eventCount + countEvents(after) - countEvents(before),
      sequenceCount: version.sequenceCount + stored.newSequences,
      summary,
    };
  }

  /** Takes in the small appends that another process has made. False if more has happened, so that it must be loaded. */
  async catchUp(connection: pg.PoolClient, newest: DatasetVersion): Promise<boolean> {
    const { datasetId, number, appendOptions } = this.version;
    const isAppended = newest.number > number && newest.streak >= newest.number - number;
    const readsAlike = JSON.stringify(appendOptions) === JSON.stringify(newest.appendOptions);
    if (!isAppended || !readsAlike || this.windowLength !== undefined) return false;
    const pieces = await readPieces(connection, datasetId, number + 1, newest.number);
    if (pieces.some(({ clears }) => clears?.some(([from, to]) => from !== to))) return false;
    this.apply(pieces);
    this.version = newest;
    return true;
  }

  private apply(pieces: Piece[]): void {
    for (const piece of pieces) {
      const held = this.sequences.get(piece.id);
      if (held) held.apply(piece);
      else this.sequences.set(piece.id, new HeldSequence(joinPieces([piece])[0], this.sequences.size));
    }
    for (const { id, ids = [] } of pieces) this.noteOwner(id, ids);
  }

  private ownerOf(id: string): string | undefined {
    if (!this.owners) {
      this.owners = new Map();
      for (const [name, held] of this.sequences) this.noteOwner(name, held.ids());
    }
    return this.owners.get(id);
  }

  private noteOwner(name: string, ids: string[]): void {
    for (const id of ids) {
      if (!this.owners || this.sharedId) return;
      const other = this.owners.get(id);
      const held = other === undefined || other === name ? undefined : this.sequences.get(other);
      // The other sequence has lost the id if a revision has moved its event here.
      if (other !== undefined && held?.excerpt(held.timesOfId(id)).ids?.includes(id)) {
        this.sharedId = { id, sequences: [other, name] };
      }
      if (id !== "") this.owners.set(id, name);
    }
  }

  /** All sequences are looked at only if the dataset's first or last event has been moved inwards. */
  private rangeAfter(whole: VersionSummary, before: EventLog, after: EventLog): Pick<VersionSummary, "start" | "end"> {
    const had = timeRange(before);
    const { start = Infinity, end = -Infinity } = timeRange(after) ?? {};
    const hasShrunk = (had?.start === whole.start && start > had.start) || (had?.end === whole.end && end < had.end);
    const times = hasShrunk
      ? [...this.sequences.values()].flatMap((held) => held.edges())
      : [whole.start ?? start, whole.end ?? end, start, end].filter(Number.isFinite);
    if (times.length === 0) return { start: null, end: null };
    return {
      start: times.reduce((least, time) => Math.min(least, time)),
      end: times.reduce((most, time) => Math.max(most, time)),
    };
  }
}
