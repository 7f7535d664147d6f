import { describeDifferences, describeShares } from "@aftershock/changepoints/wording";
import { formatCount, formatNumber, formatScore } from "../format/numbers";
import { type EventTime, formatEventTime, type Unit, unitName } from "../format/times";

/** A column whose cells are text, so that a page and a report file can both show it. */
export interface TextColumn<Row> {
  header: string;
  cell: (row: Row) => string;
  numeric?: boolean;
}

interface Named {
  sequence?: string | null;
}

interface Change extends Named {
  time: EventTime;
  interval: { start: EventTime; end: EventTime };
  score: number;
  before: { rate: number };
  after: { rate: number };
  differences: readonly string[];
}

interface Segment extends Named {
  start: EventTime;
  end: EventTime;
  events: number;
  rate: number;
  branchingRatio: number;
  markShares: readonly number[];
}

const SEQUENCE: TextColumn<Named> = { header: "Sequence", cell: ({ sequence }) => sequence ?? "" };

export function areSeveral(rows: readonly Named[]): boolean {
  return rows.some(({ sequence }) => sequence !== rows[0].sequence);
}

export function changeColumns(unit: Unit, showsSequence: boolean): TextColumn<Change>[] {
  return [
    ...(showsSequence ? [SEQUENCE] : []),
    { header: "Time", cell: ({ time }) => formatEventTime(time) },
    {
      header: "95% interval",
      cell: ({ interval }) => `${formatEventTime(interval.start)} to ${formatEventTime(interval.end)}`,
    },
    { header: "What differs", cell: ({ differences }) => describeDifferences(differences) },
    {
      header: `Events per ${unitName(unit)}`,
      numeric: true,
      cell: ({ before, after }) => `${formatNumber(before.rate)} → ${formatNumber(after.rate)}`,
    },
    { header: "Score (nats)", numeric: true, cell: ({ score }) => formatScore(score, 1) },
  ];
}

export function segmentColumns(unit: Unit, marks: readonly string[], showsSequence: boolean): TextColumn<Segment>[] {
  const shares: TextColumn<Segment> = {
    header: "Leading marks",
    cell: ({ markShares }) => describeShares(markShares, marks),
  };
  return [
    ...(showsSequence ? [SEQUENCE] : []),
    { header: "From", cell: ({ start }) => formatEventTime(start) },
    { header: "To", cell: ({ end }) => formatEventTime(end) },
    { header: "Events", numeric: true, cell: ({ events }) => formatCount(events) },
    { header: `Events per ${unitName(unit)}`, numeric: true, cell: ({ rate }) => formatNumber(rate) },
    { header: "Branching ratio", numeric: true, cell: ({ branchingRatio }) => formatScore(branchingRatio, 2) },
    ...(marks.length > 1 ? [shares] : []),
  ];
}
