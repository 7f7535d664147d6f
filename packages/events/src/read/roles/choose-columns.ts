import { flagOf, type ReadOptions } from "../../read-options";
import { EXACT_SCORE, keyOf } from "../../table/column-names";
import { cellText, type Findings } from "../../table/table";
import { mostly, type Sample } from "../sample";
import { allColumns, type TimeColumns } from "../times/time-columns";
import { chooseCounts } from "./choose-counts";
import { chooseMarkByContent, chooseMarkByName, reportOtherMarks } from "./choose-mark";
import { choosePosition, type PositionKind } from "./choose-position";
import { chooseSequenceByContent, chooseSequenceByName, reportOtherSequences } from "./choose-sequence";
import { ColumnPool, ROLES, type Role } from "./column-pool";

export interface ChosenColumns extends PositionKind {
  /** The index of the column for each role. */
  roles: Partial<Record<Role, number>>;
  counts: number[];
}

/** The symbols of magnitude scales, which mean other things where there is no sign of earthquakes. */
const SCALE = /^(?:m|m[bcdejs]|m[lw][a-z]{1,3}|mblg|mjma|mag[a-z]{0,4}\d?|(?:pref|local|moment)mag\w*|richter\w*)$/;

/** Takes the columns that the user named, then those whose names and content suit the remaining roles. */
export function chooseColumns(
  sample: Sample,
  time: TimeColumns,
  options: ReadOptions,
  findings: Findings,
): ChosenColumns {
  const pool = new ColumnPool(sample, allColumns(time), options, findings);
  pool.counts = chooseCounts(pool, time);
  const position = choosePosition(pool);
  chooseSequenceByName(pool, position.isGeographic);
  chooseMarkByName(pool, time);
  chooseMagnitude(pool, position.isGeographic);
  if (!time.isGap) chooseSequenceByContent(pool);
  chooseMarkByContent(pool);
  chooseEventId(pool);
  reportUnread(pool);
  reportOtherMarks(pool);
  reportOtherSequences(pool);
  return { roles: pool.chosen, counts: pool.counts, ...position };
}

function chooseMagnitude(pool: ColumnPool, isGeographic: boolean): void {
  if (!pool.isOpen("magnitude")) return;
  const { sample, header } = pool;
  pool.chosen.magnitude = pool.named("magnitude", pool.isNumeric);
  if (pool.chosen.magnitude !== undefined) return;
  const isSeismic = isGeographic || header.some((name) => /^dep(?:th)?(?:km)?$/.test(keyOf(name)));
  const scale = pool.unused().find((column) => {
    if (!SCALE.test(keyOf(header[column])) || !pool.isNumeric(column) || !(isSeismic || /^M(?!S)/.test(header[column])))
      return false;
    const values = sample.numbers(column);
    return !values.every(Number.isInteger) && mostly(values, (value) => value >= -4 && value <= 10);
  });
  if (scale !== undefined) pool.guess("magnitude", scale, "for its name and range");
}

/** An id may come again only on a row that is the same in every cell. */
function chooseEventId(pool: ColumnPool): void {
  if (!pool.isOpen("eventId") || pool.counts.length > 0) return;
  const { sample } = pool;
  pool.chosen.eventId = pool.candidates("eventId").find((column) => {
    if (pool.isExported && pool.isOwn(column, "eventId")) return true;
    const { filled, distinct } = sample.variety(column);
    if (filled < 0.9 * sample.rows.length) return false;
    const withId = sample.rows.filter((row) => cellText(row[column]) !== "");
    return distinct === filled || distinct === new Set(withId.map((row) => row.join("\0"))).size;
  });
}

/** Says where a column that the user may expect to be read was not. */
function reportUnread(pool: ColumnPool): void {
  const { chosen, findings, header, options, sample } = pool;
  const unused = pool.unused();
  const filled = unused.filter((column) => sample.kind(column) !== "missing");
  if (!sample.table.hasHeader && filled.length > 0) {
    findings.warn(
      `The file has no header, so ${sample.names(filled)} went unused. Name columns by number, as in --mark 2 or --x 3 --y 4.`,
    );
  }
  for (const role of ROLES) {
    if (options[role] !== undefined || role === "position") continue;
    const twin = unused.find((column) => header[column] === header[chosen[role] ?? -1]);
    if (twin !== undefined) {
      findings.warn(
        `Two columns are named ${sample.names([twin])}, and the first was read. Pass ${flagOf(role)} ${twin + 1} for the other.`,
      );
    }
    const empty = unused.find(
      (column) => pool.score(column, role) === EXACT_SCORE && sample.variety(column).filled === 0,
    );
    if (empty !== undefined && role !== "eventId") {
      findings.warn(
        `${sample.names([empty])} is empty at the top of the file, and was not read. Pass ${flagOf(role)} to read it.`,
      );
    }
  }
}
