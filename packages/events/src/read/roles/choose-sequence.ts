import { parseAnyDate } from "../../table/cell-kinds";
import { EXACT_SCORE, WORD_SCORE, wordsOf } from "../../table/column-names";
import { parseAnyNumber } from "../../table/numbers";
import { cellText } from "../../table/table";
import type { Sample } from "../sample";
import type { ColumnPool } from "./column-pool";

/** On a map, cases or episodes with fewer events than this on average are the parts of single incidents. */
const FEWEST_ON_A_MAP = 5;

export function chooseSequenceByName(pool: ColumnPool, isGeographic: boolean): void {
  if (!pool.isOpen("sequence")) return;
  const { sample, header } = pool;
  const isIncident = (column: number): boolean =>
    isGeographic && /case|episode/i.test(header[column]) && !pool.repeats(column, 1 / FEWEST_ON_A_MAP, 1);
  // A case number that never repeats names an event, not a sequence.
  const groups = (column: number): boolean =>
    /^seq.*(?:id|idx)$/i.test(header[column]) || (pool.repeats(column, 0.99, 1) && !isIncident(column));
  pool.chosen.sequence = pool.named(
    "sequence",
    (column) => 2 * sample.variety(column).filled > sample.rows.length && groups(column),
  );
}

export function chooseSequenceByContent(pool: ColumnPool): void {
  if (!pool.isOpen("sequence")) return;
  const { sample, header, timeColumns } = pool;
  // A file sorted by mark looks the same, so under a header the name must at least be that of an id.
  const mayBeId = (column: number): boolean =>
    !sample.table.hasHeader || /\b(?:id|run|group)$/.test(wordsOf(header[column]).join(" "));
  const candidates = pool.unused().filter((column) => mayBeId(column) && restartsTime(sample, column, timeColumns[0]));
  if (candidates.length === 1) pool.guess("sequence", candidates[0], "for its content");
  else if (candidates.length > 1) {
    pool.findings.warn(
      `The time starts again whenever ${sample.names(candidates)} change, but the events were read as one stream. Pass ${pool.offer("sequence", candidates)} to group them.`,
    );
  }
}

export function reportOtherSequences(pool: ColumnPool): void {
  const { chosen, findings, options, sample } = pool;
  if (options.sequence !== undefined || pool.score(chosen.sequence, "sequence") === EXACT_SCORE) return;
  const others = pool.candidates("sequence").filter((column) => sample.kind(column) !== "missing");
  const plausible = others.filter(
    (column) => pool.score(column, "sequence") > WORD_SCORE || pool.repeats(column, 0.99, 0),
  );
  if (chosen.sequence !== undefined) findings.offer("One stream", { sequence: "none" });
  if (plausible.length === 0) return;
  const flags = pool.offer("sequence", plausible);
  findings.warn(
    chosen.sequence === undefined
      ? `${sample.names(plausible)} hardly repeats, so the events were read as one stream, as with --sequence none. Pass ${flags} to group by it.`
      : `Took ${sample.names([chosen.sequence])} as the sequence, and not ${sample.names(plausible)}. Pass ${flags} to group by that.`,
  );
}

/** Whether a column's values come in one run each, with the time going back only where a new run begins. */
function restartsTime(sample: Sample, column: number, timeColumn: number): boolean {
  const isNumeric = sample.kind(timeColumn) === "number";
  const times = sample.rows.map((row) =>
    isNumeric ? parseAnyNumber(row[timeColumn]) : (parseAnyDate(row[timeColumn])?.wall ?? Number.NaN),
  );
  const ids = sample.rows.map((row) => cellText(row[column]));
  const changes = ids.map((id, index) => index > 0 && id !== ids[index - 1]);
  const restarts = times.map((time, index) => time < times[index - 1]);
  const runs = changes.filter(Boolean).length + 1;
  const isGrouped = runs === new Set(ids).size && 1.5 * runs <= ids.length && !ids.includes("");
  return isGrouped && restarts.includes(true) && restarts.every((restart, index) => !restart || changes[index]);
}
