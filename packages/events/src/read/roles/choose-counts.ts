import { InputError } from "@aftershock/base";
import { NAMED_ROLES, requireColumns, wordsOf } from "../../table/column-names";
import { isMissing, parseAnyNumber } from "../../table/numbers";
import { cellText, Findings } from "../../table/table";
import { UNIT_MILLISECONDS } from "../../time/clock";
import { regularStep } from "../counts";
import { mostly, type Sample } from "../sample";
import type { TimeColumns } from "../times/time-columns";
import { countsUp, firstTimes, precisionOf } from "../times/time-evidence";
import { findTimeFormat } from "../times/time-format";
import type { ColumnPool } from "./column-pool";

const MODIFIER =
  /\b(?:new|daily|weekly|monthly|hourly|total|number|num|no|nb|n|of|de|der|reported|confirmed|per|day|week|month|hour)\b/g;
const COUNT_WORD =
  "counts?|cnt|freq|frequency|tally|incidence|anzahl|haufigkeit|cantidad|conteo|recuento|nombre de|effectif|conteggio|aantal|количество|件数";
const COUNTED = "cases|events|incidents|occurrences|arrivals|spikes|falle|fallzahl|casos|cas|casi";
const SURELY_COUNTS = new RegExp(
  `^(?:(?:(?:case|event|incident|spike|row)s? ?)?(?:${COUNT_WORD})|(?:${COUNT_WORD}) (?:${COUNTED})|(?:n|num)?(?:${COUNTED}))$`,
);
const SAYS_HOW_MANY = new RegExp(
  `\\b(?:${COUNT_WORD}|${COUNTED})\\b|count$|^(?:n|num|number|no|nb|new) |^(?:total|case|confirmed)\\b`,
);
/** Also any plural, such as "deaths", which in a list of disasters is each one's size. */
const MAYBE_COUNTS = new RegExp(`${SAYS_HOW_MANY.source}|^(?:n|num|number|new)$|[a-z]{2}[^sui ]s$`);
/** Whole numbers that count nothing: parts of the date, codes and measurements. */
const NOT_COUNTS =
  /\b(?:id|key|code|index|year|month|week|day|weekday|dow|quarter|hour|hours|days|minutes|mins|seconds|secs|bytes|degrees|met(?:er|re)s|miles|dollars|euros|percent|holiday|weekend|flag|is)\b(?<!per \w+)/;
const FEWEST_PERIODS = 6;

/** The columns that say how many events each row stands for. There are none where a row is one event. */
export function chooseCounts(pool: ColumnPool, time: TimeColumns): number[] {
  const { sample, options } = pool;
  if (options.count === "none") return [];
  if (options.count !== undefined) return givenCounts(pool, options.count);
  if (pool.isExported || time.isGap) return [];
  const candidates = pool.unused().filter((column) => mayHoldCounts(pool, column));
  if (candidates.length === 0) return [];
  const words = (column: number): string => wordsOf(pool.header[column]).join(" ");
  const sure = candidates.filter(
    (column) =>
      words(column) === "n" || SURELY_COUNTS.test(words(column).replace(MODIFIER, "").replace(/ +/g, " ").trim()),
  );
  const fillsTable =
    sample.table.hasHeader &&
    pool
      .unused()
      .every((column) => candidates.includes(column) || sample.countsRows(column) || NOT_COUNTS.test(words(column)));
  const areFlags =
    fillsTable &&
    candidates.length > 1 &&
    sample.rows.length >= FEWEST_PERIODS &&
    candidates.every((column) => sample.numbers(column).every((value) => value <= 1));
  const isOneHot =
    areFlags &&
    sample.rows.every((row) => candidates.filter((column) => parseAnyNumber(row[column]) === 1).length === 1);
  if (isOneHot && pool.isOpen("mark")) return take(pool, candidates, []);

  const { isRound, isRegular, isUnique } = periodsOf(pool, time);
  const named = candidates.filter(
    (column) => sure.includes(column) || (MAYBE_COUNTS.test(words(column)) && sample.variety(column).distinct > 1),
  );
  // With nothing but a date of its own and a number on each row, periods may be uneven or left out.
  const isSeries = pool.header.length === pool.timeColumns.length + 1 && isUnique;
  if (isSeries && isRound && !isRegular && sure.length === 0 && named.length > 0) {
    const [column] = named;
    const hasZeros = sample.numbers(column).includes(0);
    const saysHowMany = SAYS_HOW_MANY.test(words(column));
    if (saysHowMany && hasZeros) return take(pool, named, []);
    return leave(pool, saysHowMany || hasZeros ? named : []);
  }
  const likely = isRegular ? named : sure;
  if (!isRound && !isRegular) return leave(pool, sure);
  const fresh = (sure.length > 0 ? sure : likely).filter((column) => !isCumulative(pool, column));
  const isWide = fillsTable && candidates.length > 1 && sure.length === 0;
  if (fresh.length === 1 && !isWide)
    return take(
      pool,
      fresh,
      likely.filter((column) => column !== fresh[0]),
    );
  if (likely.length > 0 && !isWide) throw refusal(pool, fresh.length > 0 ? fresh : likely, fresh.length === 0);
  if (!isRegular || !(fillsTable || pool.header.length === 2)) return [];
  const isNumbered = new Set(candidates.map((column) => words(column).replace(/\d+/g, ""))).size === 1;
  if (isWide && (areFlags || isNumbered) && pool.isOpen("mark")) return take(pool, candidates, []);
  const hasZeros = candidates.some((column) => sample.numbers(column).includes(0));
  if (isRound && (hasZeros || likely.length > 0)) throw refusal(pool, candidates, false);
  return leave(pool, candidates);
}

function givenCounts({ sample, options, chosen }: ColumnPool, wanted: string): number[] {
  const counts = [...new Set(requireColumns(sample.table, wanted, "--count"))];
  if (counts.length > 1 && (chosen.mark ?? options.binMarks) !== undefined) {
    throw new InputError(
      "Several columns of counts are one mark each, so --mark and --bin-marks cannot be given with them.",
    );
  }
  if (chosen.eventId !== undefined)
    throw new InputError("Counted events have no ids. Give either --count or --event-id, not both.");
  return counts;
}

function mayHoldCounts(pool: ColumnPool, column: number): boolean {
  const { sample } = pool;
  const name = wordsOf(pool.header[column]).join(" ");
  if (!pool.isNumeric(column) || NOT_COUNTS.test(name)) return false;
  const values = sample.numbers(column);
  if (!mostly(values, (value) => Number.isInteger(value) && value >= 0)) return false;
  if (values.length >= 4 && new Set(values).size === values.length && countsUp(values)) return false;
  if (pool.header.length === pool.timeColumns.length + 1 && pool.score(column, "sequence") > 0 && name !== "case") {
    return !/^seq|\bid$/.test(name) && !holdsCaseIds(values) && !pool.repeats(column, 0.3, 0);
  }
  if (name === "case") return pool.candidates("mark").length === 0 && !holdsCaseIds(values);
  return NAMED_ROLES.every((role) => pool.score(column, role) === 0) || /\bcounts?\b/.test(name);
}

/** Cases are numbered in the order in which they first appear, and counts are not. */
function holdsCaseIds(values: number[]): boolean {
  const firsts = [...new Set(values)];
  return firsts.every((value, index) => index === 0 || value > firsts[index - 1]);
}

/** Whether the times are whole hours or days, step evenly with about as many rows at each, and never repeat. */
function periodsOf(
  { sample, options }: ColumnPool,
  time: TimeColumns,
): Record<"isRound" | "isRegular" | "isUnique", boolean> {
  const format =
    time.main.length > 1 ? "date" : (options.timeFormat ?? findTimeFormat(sample, time.main[0], new Findings()));
  const isDated = format !== "number" || sample.kind(time.main[0]) === "clock";
  const precision = precisionOf(firstTimes(sample, time, format, 50));
  if (isDated && precision === 1) return { isRound: false, isRegular: false, isUnique: false };
  const times = firstTimes(sample, time, format, sample.rows.length).filter((value) => !Number.isNaN(value));
  const rowsAt = new Map<number, number>();
  for (const value of times) rowsAt.set(value, (rowsAt.get(value) ?? 0) + 1);
  const sizes = [...rowsAt.values()].sort((left, right) => left - right);
  const usual = sizes[sizes.length >> 1];
  const isPanel =
    sizes.filter((size) => Math.abs(size - usual) <= (usual >= 3 ? 1 : 0)).length >= 0.95 * sizes.length - 1;
  const isRegular = sizes.length >= FEWEST_PERIODS && isPanel && regularStep([...rowsAt.keys()], 0.75) !== undefined;
  const isYear = (value: number): boolean => Number.isInteger(value) && value > 1000 && value < 2200;
  return {
    isRound: isDated ? precisionOf(times) >= UNIT_MILLISECONDS.hour / 4 : times.every(isYear),
    isRegular,
    isUnique: sizes.length === times.length,
  };
}

/** Whether a column is a running total: by its name, or because it never falls within any group of rows. */
function isCumulative({ sample, header, timeColumns }: ColumnPool, column: number): boolean {
  if (/cum|kumul|acumul|running/i.test(header[column])) return true;
  const texts = sample.columns.filter((other) => sample.kind(other) === "text" && !timeColumns.includes(other));
  const { rises, falls } = countChanges(sample, column, texts);
  return Math.max(rises, falls) >= 7 && Math.min(rises, falls) <= 0.02 * Math.max(rises, falls);
}

function countChanges(sample: Sample, column: number, groupColumns: number[]): { rises: number; falls: number } {
  const latest = new Map<string, number>();
  const changes = { rises: 0, falls: 0 };
  for (const row of sample.rows.filter((cells) => !isMissing(cells[column]))) {
    const group = groupColumns.map((other) => cellText(row[other])).join("\0");
    const value = parseAnyNumber(row[column]);
    const before = latest.get(group) ?? value;
    if (value !== before) changes[value > before ? "rises" : "falls"]++;
    latest.set(group, value);
  }
  return changes;
}

function offerEach({ sample, findings }: ColumnPool, columns: number[]): string {
  return columns
    .slice(0, 3)
    .map((column) => findings.offer(`Counts from ${sample.names([column])}`, { count: sample.reference(column) }))
    .join(" or ");
}

function offerNone({ findings }: ColumnPool): string {
  return findings.offer("One event a row", { count: "none" });
}

function take(pool: ColumnPool, counts: number[], others: number[]): number[] {
  const what = counts.length > 1 ? "counts, with a column for each mark" : "a count";
  const rest = others.length > 0 ? `, or ${offerEach(pool, others)} to count those` : "";
  pool.findings.warn(
    `Read ${pool.sample.names(counts)} as ${what}: each row stands for that many events at its time. Pass ${offerNone(pool)} for one event a row${rest}.`,
  );
  return counts;
}

function leave(pool: ColumnPool, likely: number[]): number[] {
  if (likely.length === 0) return [];
  pool.findings.warn(
    `Each row was read as one event. If ${pool.sample.names(likely)} says how many it stands for, pass ${offerEach(pool, likely)}.`,
  );
  return [];
}

function refusal(pool: ColumnPool, likely: number[], areTotals: boolean): InputError {
  const { sample, findings } = pool;
  const problem = areTotals ? "running totals, and not the counts of single periods" : "counts by period";
  const all =
    likely.length > 1 &&
    !areTotals &&
    findings.offer("One mark for each column of counts", { count: sample.references(likely) });
  const advice = areTotals ? "Take their differences first. If they are counts after all, pass" : "Pass";
  return new InputError(
    `${sample.table.name}: the rows do not seem to be single events, since ${sample.names(likely)} may hold ${problem}. ${advice} ${offerEach(pool, likely)}${all ? `, ${all} if there is a column for each mark` : ""}, or ${offerNone(pool)} for one event a row.`,
  );
}
