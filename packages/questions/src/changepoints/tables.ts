// The CSV columns of both tables were released, so new ones go at the end.
import { describeDifferences, describeShares } from "@aftershock/changepoints/wording";
import type { Column, TableView } from "@aftershock/report";
import { timeUnitOf } from "../standard-fields";
import { rateHeading } from "./figures";
import type { ChangePointsResult } from "./schema";

export function changesTable(found: ChangePointsResult): TableView {
  const wasChosen = found.falseAlarmRate !== undefined;
  return {
    kind: "table",
    id: "changes",
    title: "Changes",
    empty: wasChosen ? "Nothing stands out from what one steady process would do." : "None.",
    keepGreatest: "score",
    columns: [
      sequenceColumn(found),
      { key: "time", heading: "Time", type: "time" },
      { key: "earliest", toKey: "latest", heading: "95% interval", type: "time" },
      { key: "index", type: "count" },
      { key: "what_differs", heading: "What differs", type: "text", displayOnly: true },
      { key: "score", heading: "Score (nats)", type: "number", decimals: 1 },
      { key: "differences", type: "text" },
      { key: "rate_before", toKey: "rate_after", joiner: "→", heading: rateHeadingOf(found), type: "number" },
    ],
    rows: found.changePoints.map(({ sequence, time, interval, index, differences, before, after, score }) => ({
      sequence,
      time,
      earliest: interval.start,
      latest: interval.end,
      index,
      what_differs: describeDifferences(differences),
      score,
      differences: differences.join(" "),
      rate_before: before.rate,
      rate_after: after.rate,
    })),
  };
}

export function segmentsTable(found: ChangePointsResult): TableView {
  const { marks, segments } = found;
  const shareKeys = marks.map((mark) => `share_${mark}`);
  const leading: Column = { key: "leading_marks", heading: "Leading marks", type: "text", displayOnly: true };
  return {
    kind: "table",
    id: "segments",
    title: "Segments",
    description: "The branching ratio is the share of events that earlier events triggered.",
    columns: [
      sequenceColumn(found),
      { key: "start", heading: "From", type: "time" },
      { key: "end", heading: "To", type: "time" },
      { key: "events", heading: "Events", type: "count" },
      { key: "rate", heading: rateHeadingOf(found), type: "number" },
      { key: "branching_ratio", heading: "Branching ratio", type: "number", decimals: 2 },
      ...(marks.length > 1 ? [leading] : []),
      ...shareKeys.map((key): Column => ({ key, type: "percent" })),
    ],
    rows: segments.map(({ sequence, start, end, events, rate, branchingRatio, markShares }) => ({
      sequence,
      start,
      end,
      events,
      rate,
      branching_ratio: branchingRatio,
      leading_marks: describeShares(markShares, marks),
      ...Object.fromEntries(shareKeys.map((key, mark) => [key, markShares[mark]])),
    })),
  };
}

export function hasSeveralTimelines({ segments }: ChangePointsResult): boolean {
  return segments.some(({ sequence }) => sequence !== segments[0].sequence);
}

function sequenceColumn(found: ChangePointsResult): Column {
  return { key: "sequence", heading: hasSeveralTimelines(found) ? "Sequence" : undefined, type: "text" };
}

function rateHeadingOf({ clock, joint }: ChangePointsResult): string {
  return rateHeading(timeUnitOf(clock), joint);
}
