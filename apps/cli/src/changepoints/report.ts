import { type DatedChangePoints, describeCount, describeDifferences, describeShares } from "@aftershock/changepoints";
import { formatTable } from "../output";

/** The changes and the segments between them, as tables. */
export function readableChanges({
  changePoints,
  segments,
  falseAlarmRate,
  marks,
  clock,
  joint,
}: DatedChangePoints): string {
  const isSeveral = new Set(segments.map(({ sequence }) => sequence)).size > 1;
  const lead = <Cell>(cell: Cell): Cell[] => (isSeveral ? [cell] : []);
  const changes = formatTable(
    [...lead("Sequence"), "Time", "Earliest", "Latest", "Index", "Score", "What differs"],
    changePoints.map(({ sequence, time, interval, index, score, differences }) => [
      ...lead(sequence),
      ...[time, interval.start, interval.end, index, score],
      describeDifferences(differences),
    ]),
  );
  const hasMarks = marks.length > 1;
  const rateTitle = `${clock.kind === "date" ? `Events per ${clock.unit}` : "Rate"}${joint ? " in each sequence" : ""}`;
  const table = formatTable(
    [...lead("Sequence"), "From", "To", "Events", rateTitle, "Branching ratio", ...(hasMarks ? ["Leading marks"] : [])],
    segments.map(({ sequence, start, end, events, rate, branchingRatio, markShares }) => [
      ...lead(sequence),
      ...[start, end, events, rate, branchingRatio],
      ...(hasMarks ? [describeShares(markShares, marks)] : []),
    ]),
  );
  const headline = `${describeCount(changePoints.length, falseAlarmRate)}.`;
  return [headline, ...(changePoints.length > 0 ? [changes] : []), table].join("\n\n");
}
