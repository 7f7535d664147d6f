import { InputError, Random } from "@aftershock/base";
import { sliceEvents } from "../columns";
import { type EventData, PART_NAMES, type Partition, type PartName } from "../event-data";
import { countEvents, type DataSplits, type EventLog, type EventSequence } from "../event-log";

export const DEFAULT_SPLIT = "70/15/15";

/** With fewer sequences than this, whole sequences cannot fill three parts in anything like the shares asked for. */
const FEWEST_TO_SPLIT_WHOLE = 5;

type Shares = [train: number, validation: number, test: number];

/** Shares that sum to 1, from "70/15/15" (train, validation, test), "80/20" (train, test) or "100". */
export function parseSplit(text: string): Shares {
  const parts = text.split(/[/:,]/).map((part) => (part.trim() === "" ? Number.NaN : Number(part)));
  const total = parts.reduce((sum, part) => sum + part, 0);
  const isWhole = Math.abs(total - 100) <= 1 || Math.abs(total - 1) <= 0.011;
  if (parts.length > 3 || !isWhole || !(parts[0] > 0) || parts.some((part) => part < 0)) {
    throw new InputError(
      `The split "${text}" must give percentages for training, validation and test that add up to 100, such as 70/15/15.`,
    );
  }
  const [train, validation = 0, test = 0] = parts.length === 2 ? [parts[0], 0, parts[1]] : parts;
  return [train / total, validation / total, test / total];
}

/**
 * The parts for fitting, choosing and scoring. A folder's own split holds unless `split` is given. Many sequences are
 * dealt out whole, at random by `seed`; up to four are each cut by time, and later parts keep earlier ones as history.
 */
export function splitData({ log, partition }: EventData, split?: string, seed = 0): DataSplits {
  if (partition && split === undefined) {
    const { train, ...heldOut } = partsOf(log, partition);
    if (train) return { train, ...heldOut };
    throw new InputError(
      `The data has no training part. Add a train file, or pass --split ${DEFAULT_SPLIT} to split what there is.`,
    );
  }
  const shares = parseSplit(split ?? DEFAULT_SPLIT);
  const filled = log.sequences.filter((sequence) => sequence.times.length > 0).length;
  const { train, ...heldOut } = toParts(
    log,
    filled < FEWEST_TO_SPLIT_WHOLE ? cutEach(log.sequences, shares) : deal(log.sequences, shares, seed),
  );
  if (!train || countEvents(train) === 0) throw new InputError("There are no events to train on.");
  return { train, ...heldOut };
}

/** The parts that a folder came in, any of which may be missing. */
export function partsOf(log: EventLog, partition: Partition): Partial<Record<PartName, EventLog>> {
  const { by, train, validation, test } = partition;
  const ends = [train, train + validation, train + validation + test];
  if (by === "time") return toParts(log, cutAt(log.sequences[0], ends));
  return toParts(
    log,
    ends.map((end, part) => log.sequences.slice(ends[part - 1] ?? 0, end)),
  );
}

function toParts(log: EventLog, parts: EventSequence[][]): Partial<Record<PartName, EventLog>> {
  return Object.fromEntries(
    parts.flatMap((sequences, part) => (sequences.length > 0 ? [[PART_NAMES[part], { ...log, sequences }]] : [])),
  );
}

function deal(sequences: EventSequence[], shares: Shares, seed: number): EventSequence[][] {
  const [, validation, test] = shares.map((share) =>
    share > 0 ? Math.max(1, Math.round(share * sequences.length)) : 0,
  );
  const train = Math.max(1, sequences.length - validation - test);
  const ranks = new Random(seed).shuffle(sequences.map((_, index) => index));
  const partOf = (index: number): number => Number(ranks[index] >= train) + Number(ranks[index] >= train + validation);
  return shares.map((_, part) => sequences.filter((_, index) => partOf(index) === part));
}

function cutEach(sequences: EventSequence[], [train, validation]: Shares): EventSequence[][] {
  const cuts = sequences.map((sequence) => {
    const { times, history = 0 } = sequence;
    const ends = [train, train + validation, 1].map((share) => {
      let end = Math.min(times.length, history + Math.max(2, Math.round(share * (times.length - history))));
      // Tied events stay together, so that spreading them gives the same times in every part.
      while (end < times.length && times[end] === times[end - 1]) end++;
      return end;
    });
    return times.length > 0 ? cutAt(sequence, ends) : [[sequence], [], []];
  });
  return PART_NAMES.map((_, part) => cuts.flatMap((cut) => cut[part]));
}

/** Each part is scored from the last event of the one before, so that together they cover the window exactly once. */
function cutAt(sequence: EventSequence, ends: number[]): EventSequence[][] {
  return ends.map((end, part) => {
    const from = ends[part - 1] ?? 0;
    if (end === from) return [];
    const piece = sliceEvents(sequence, 0, end);
    const history = Math.max(from, sequence.history ?? 0);
    if (history > 0) piece.history = history;
    const { start: windowStart, end: windowEnd } = sequence.window ?? {};
    if (from === 0 && windowStart !== undefined) piece.window = { start: windowStart };
    if (end === sequence.times.length && windowEnd !== undefined) piece.window = { ...piece.window, end: windowEnd };
    return [piece];
  });
}
