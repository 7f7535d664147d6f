import { counted } from "@aftershock/base";
import { EXACT_SCORE, keyOf, WORD_SCORE } from "../../table/column-names";
import { cellText } from "../../table/table";
import type { TimeColumns } from "../times/time-columns";
import type { ColumnPool } from "./column-pool";

const MOST_MARKS_BY_CONTENT = 50;
/** In fewer rows than this, true marks may well all differ. */
const ROWS_FOR_IDS = 8;
/** What spike sorters, simulators and recorders call the source of an event. */
const SOURCE =
  /^(?:spikes?|sorted)?(?:i|source|cluster|unit|sender|neurone?|cell|channel|chan|ch|electrode|template|node|gid|dim|dimension|component|process)s?(?:ids?|idx|index|indices|no|nr|num|number|label|name)?$/;

export function chooseMarkByName(pool: ColumnPool, time: TimeColumns): void {
  const { sample, chosen, header } = pool;
  if (chosen.mark !== undefined && holdsMeasurements(pool, chosen.mark))
    suggestBins(pool, chosen.mark, "and each became a mark");
  if (!pool.isOpen("mark")) return;
  const candidates = pool.candidates("mark");
  const measured = candidates.filter((column) => holdsMeasurements(pool, column));
  const suitable = candidates.filter(
    (column) => !measured.includes(column) && (pool.isOwn(column, "mark") || suitsMarks(pool, column)),
  );
  const [best] = suitable;
  // A column with one value tells no events apart, so a usual name with several values comes before it.
  const varies = (column: number): boolean => sample.variety(column).distinct > 1;
  const varied =
    suitable.find((column) => varies(column) && pool.score(column, "mark") > WORD_SCORE) ??
    pool
      .unused()
      .find(
        (column) =>
          /side$|^direction$|^aggressor/.test(keyOf(header[column])) && varies(column) && pool.repeats(column, 0, 3),
      );
  chosen.mark = best === undefined || pool.isOwn(best, "mark") || varies(best) ? best : (varied ?? best);
  if (chosen.mark !== undefined && keyOf(header[chosen.mark]) === "code")
    pool.guess("mark", chosen.mark, "for want of a better name");
  if (chosen.mark === undefined && measured.length > 0) suggestBins(pool, measured[0], "so it was not read as marks");
  const hasPlainTimes = time.main.length === 1 && time.clock.length === 0 && pool.isNumeric(time.main[0]);
  if (chosen.mark !== undefined || !hasPlainTimes) return;
  const source = pool
    .unused()
    .find(
      (column) =>
        SOURCE.test(keyOf(header[column])) && varies(column) && suitsMarks(pool, column) && !hasFractions(pool, column),
    );
  if (source !== undefined) pool.guess("mark", source, "for its name");
}

/** Without a telling name, a column is taken only if it is the one candidate: with a header, the one column left. */
export function chooseMarkByContent(pool: ColumnPool): void {
  if (!pool.isOpen("mark") || pool.unused().length > (pool.sample.table.hasHeader ? 1 : 10)) return;
  const candidates = pool.unused().filter((column) => looksLikeMarks(pool, column));
  if (candidates.length === 1) pool.guess("mark", candidates[0], "for its content");
}

export function reportOtherMarks(pool: ColumnPool): void {
  const { chosen, findings, options, sample } = pool;
  if (pool.isOpen("mark")) {
    const likely = pool.isExported
      ? []
      : pool.unused().filter((column) => looksLikeMarks(pool, column) || looksLikeCodes(pool, column));
    if (likely.length === 0) return;
    const flags = pool.offer("mark", likely);
    if (!sample.table.hasHeader) return;
    findings.warn(
      `No column is named as a mark, so ${sample.names(pool.unused())} went unused. Pass ${flags} to tell kinds of event apart.`,
    );
    return;
  }
  if (chosen.mark === undefined || options.mark !== undefined || pool.score(chosen.mark, "mark") === EXACT_SCORE)
    return;
  const others = pool.candidates("mark").filter((column) => suitsMarks(pool, column));
  const flags = pool.offer("mark", others);
  const isUsual = pool.score(chosen.mark, "mark") > WORD_SCORE;
  if (others.length === 0 || (isUsual && others.every((column) => pool.score(column, "mark") === WORD_SCORE))) return;
  findings.warn(
    `Took ${sample.names([chosen.mark])} as the mark, and not ${sample.names(others)}. Pass ${flags} to read that.`,
  );
}

function suitsMarks(pool: ColumnPool, column: number): boolean {
  return pool.repeats(column, 0.5, 20) && pool.sample.kind(column) !== "date" && !holdsIds(pool, column);
}

/** Whether every row has a value of its own, with digits in it. */
function holdsIds({ sample }: ColumnPool, column: number): boolean {
  const { filled, distinct } = sample.variety(column);
  return (
    filled >= ROWS_FOR_IDS && distinct === filled && sample.cells(column).every((cell) => /\d/.test(cellText(cell)))
  );
}

function looksLikeMarks(pool: ColumnPool, column: number): boolean {
  const { sample } = pool;
  const { hasHeader } = sample.table;
  const kind = sample.kind(column);
  if (kind !== "text" && (hasHeader || kind !== "number")) return false;
  const { filled, distinct } = sample.variety(column);
  if (filled < 0.9 * sample.rows.length || distinct > MOST_MARKS_BY_CONTENT) return false;
  const repeats = 2 * distinct <= filled;
  if (kind === "number") return repeats && !hasFractions(pool, column);
  return hasHeader ? distinct > 1 && repeats : filled < ROWS_FOR_IDS || distinct < filled;
}

/** A few whole numbers as the one thing beside plain times, as the numbers of neurons are. */
function looksLikeCodes(pool: ColumnPool, column: number): boolean {
  const isAlone = pool.unused().length === 1 && pool.timeColumns.length === 1 && pool.isNumeric(pool.timeColumns[0]);
  const repeats = pool.repeats(column, 0.5, 0) && pool.sample.variety(column).distinct > 1;
  return isAlone && pool.isNumeric(column) && repeats && !hasFractions(pool, column);
}

function hasFractions({ sample }: ColumnPool, column: number): boolean {
  return !sample.numbers(column).every(Number.isInteger);
}

/** Whether a column holds a quantity on a continuous scale, and not a few codes that happen to have decimals. */
function holdsMeasurements(pool: ColumnPool, column: number): boolean {
  if (pool.isExported || !pool.isNumeric(column) || !hasFractions(pool, column)) return false;
  const { filled, distinct } = pool.sample.variety(column);
  return distinct > MOST_MARKS_BY_CONTENT || (filled >= ROWS_FOR_IDS && distinct > 0.75 * filled);
}

function suggestBins({ sample, findings }: ColumnPool, column: number, outcome: string): void {
  const values = sample.numbers(column).toSorted((left, right) => left - right);
  const quartiles = [0.25, 0.5, 0.75].map((share) => Number(values[Math.floor(share * values.length)].toPrecision(2)));
  const name = sample.names([column]);
  const flag = findings.offer(`Ranges of ${name} as marks`, {
    binMarks: `${sample.reference(column)}:${[...new Set(quartiles)].join(",")}`,
  });
  findings.warn(
    `${name} holds real numbers (${counted(sample.variety(column).distinct, "different value")} in ${counted(sample.rows.length, "row")}), ${outcome}. Pass ${flag} to make marks of ranges, or --magnitude to keep it as each event's size.`,
  );
}
