import type { DatedChangePoints } from "@aftershock/changepoints";
import { describeDifferences, describeShares } from "@aftershock/changepoints/wording";
import type { Column, EventTime, TableView, Unit, View } from "@aftershock/report";
import { rateFigure, rateHeading } from "./figures";

interface Change {
  sequence?: string | null;
  time: EventTime;
  interval: { start: EventTime; end: EventTime };
  score: number;
  before: { rate: number };
  after: { rate: number };
  differences: readonly string[];
}

interface Segment {
  sequence?: string | null;
  start: EventTime;
  end: EventTime;
  events: number;
  rate: number;
  branchingRatio: number;
  markShares: readonly number[];
}

/** What the tables need of a search, which its JSON and its GraphQL type both have. */
export interface FoundChanges {
  /** Whether several sequences were searched together, so that rates are those of one of them. */
  joint?: boolean;
  marks: readonly string[];
  changePoints: readonly Change[];
  segments: readonly Segment[];
}

/** The changes, and where one timeline was searched, its rate and its segments. Tables show up to `limit` rows. */
export function changePointViews(found: DatedChangePoints, limit?: number): View[] {
  const { clock, marks, changePoints, segments, curves } = found;
  const unit = clock.kind === "date" ? clock.unit : null;
  const changes = changePoints.length > 0 ? [{ ...changesTable(found, unit), limit }] : [];
  if (hasSeveralSequences(found)) return changes;
  return [
    rateFigure({ ...curves[0], unit, joint: found.joint, marks, changePoints, segments }),
    ...changes,
    { ...segmentsTable(found, unit), limit },
  ];
}

/** A joint search of `sequences` sequences, with the rates of them all together in place of those of one. */
export function withTotalRates(found: DatedChangePoints, sequences: number): DatedChangePoints {
  if (!found.joint) return found;
  const total = <Rated extends { rate: number }>(rated: Rated): Rated => ({ ...rated, rate: rated.rate * sequences });
  return {
    ...found,
    joint: false,
    changePoints: found.changePoints.map((change) => ({
      ...change,
      before: total(change.before),
      after: total(change.after),
    })),
    segments: found.segments.map(total),
    curves: found.curves.map((curves) => ({ ...curves, rate: curves.rate.map(total) })),
  };
}

export function changesTable(found: FoundChanges, unit: Unit): TableView {
  return {
    kind: "table",
    id: "changes",
    title: "Changes",
    empty: "No change. Nothing stands out from what one steady process would do, bursts included.",
    keepGreatest: "score",
    columns: [
      ...sequenceColumn(found),
      { key: "time", heading: "Time", type: "time" },
      { key: "earliest", toKey: "latest", heading: "95% interval", type: "time" },
      { key: "differences", heading: "What differs", type: "text" },
      { key: "rate_before", toKey: "rate_after", joiner: "→", heading: rateHeading(unit, found.joint), type: "number" },
      { key: "score", heading: "Score (nats)", type: "number", decimals: 1 },
    ],
    rows: found.changePoints.map(({ sequence, time, interval, differences, before, after, score }) => ({
      sequence,
      time,
      earliest: interval.start,
      latest: interval.end,
      differences: describeDifferences(differences),
      rate_before: before.rate,
      rate_after: after.rate,
      score,
    })),
  };
}

export function segmentsTable(found: FoundChanges, unit: Unit): TableView {
  const { marks, segments } = found;
  const shares: Column[] = marks.length > 1 ? [{ key: "leading_marks", heading: "Leading marks", type: "text" }] : [];
  return {
    kind: "table",
    id: "segments",
    title: "Segments",
    description: "The branching ratio is the share of events that earlier events triggered.",
    columns: [
      ...sequenceColumn(found),
      { key: "start", heading: "From", type: "time" },
      { key: "end", heading: "To", type: "time" },
      { key: "events", heading: "Events", type: "count" },
      { key: "rate", heading: rateHeading(unit, found.joint), type: "number" },
      { key: "branching_ratio", heading: "Branching ratio", type: "number", decimals: 2 },
      ...shares,
    ],
    rows: segments.map(({ sequence, start, end, events, rate, branchingRatio, markShares }) => ({
      sequence,
      start,
      end,
      events,
      rate,
      branching_ratio: branchingRatio,
      leading_marks: describeShares(markShares, marks),
    })),
  };
}

function hasSeveralSequences({ segments }: FoundChanges): boolean {
  return segments.some(({ sequence }) => sequence !== segments[0].sequence);
}

function sequenceColumn(found: FoundChanges): Column[] {
  return hasSeveralSequences(found) ? [{ key: "sequence", heading: "Sequence", type: "text" }] : [];
}
