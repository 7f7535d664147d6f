import { mean, pairedTTest, standardDeviation, sum } from "@aftershock/numerics";
import { compareScores, hasInterval } from "../evaluation/compare";
import type { BlockScores } from "../evaluation/results";
import { isFinishedCell } from "./cell";
import { meanRanks } from "./combine";
import { STUDY_METRICS, type StudyMetric, TIME_AND_MARK } from "./metrics";
import { planStudy } from "./plan";
import type { FinishedCell, Study, StudyCell, StudyComparison, StudyRequest, StudyRow } from "./results";

const TEST_LEVEL = 0.05;
/** The first of these that some model has ranks them. */
const RANKING_METRICS = [TIME_AND_MARK, "logLikelihood", "rmse"];

/** The study of one data set, from its cells in the order of the plan. */
export function summarizeStudy(name: string, request: StudyRequest, planned: StudyCell[]): Study {
  const { models, seeds } = planStudy(request);
  const cells = withCommonLikelihood(planned);
  const byModel = models.map((_, model) => seeds.map((__, seed) => cells[seed * models.length + model]));
  const rows = models.map((model, index): StudyRow => {
    const own = byModel[index];
    const fits = own.map((cell, seed) => ({
      seed: seeds[seed],
      ...(isFinishedCell(cell) ? { metrics: cell.metrics, cpuSeconds: cell.cpuSeconds } : { error: cell.error }),
    }));
    const finished = own.filter(isFinishedCell);
    const metrics = summariesOf(finished, request.published?.[name]?.[model.label]);
    return { data: name, ...model, seeds: finished.length, rank: null, metrics, fits };
  });
  for (const metric of STUDY_METRICS) rankBy(metric, rows);
  const rankedBy = RANKING_METRICS.find((metric) => rows.some(({ metrics }) => metrics[metric])) ?? "logLikelihood";
  for (const row of rows) row.rank = row.metrics[rankedBy]?.rank ?? null;
  const note = request.notes && Object.hasOwn(request.notes, name) ? request.notes[name] : undefined;
  return {
    seeds,
    data: [{ name, rankedBy, ...cells.find(isFinishedCell)?.scored, ...(note && { note }) }],
    rows,
    comparisons: rows.flatMap((first, index) =>
      rows.slice(0, index).flatMap((second, other) => compare([second, first], [byModel[other], byModel[index]])),
    ),
    ranks: meanRanks(rows, 1),
    warnings: [...rows.flatMap(failureWarning), ...fitWarnings(rows, byModel)],
  };
}

function withCommonLikelihood(cells: StudyCell[]): StudyCell[] {
  const likely = cells.filter(isFinishedCell).filter(({ metrics }) => "logLikelihood" in metrics);
  if (new Set(likely.map(({ metrics }) => "spaceLogLikelihood" in metrics)).size < 2) return cells;
  return cells.map((cell) => {
    if (!isFinishedCell(cell) || !likely.includes(cell)) return cell;
    const { logLikelihood, spaceLogLikelihood = 0 } = cell.metrics;
    return { ...cell, metrics: { [TIME_AND_MARK]: logLikelihood - spaceLogLikelihood, ...cell.metrics } };
  });
}

/** A metric that only some seeds gave would be a mean of other fits than its neighbours, and is left out. */
function summariesOf(
  cells: FinishedCell[],
  published: Record<string, { mean: number; deviation?: number }> = {},
): StudyRow["metrics"] {
  const summaries: StudyRow["metrics"] = {};
  for (const { name } of STUDY_METRICS) {
    if (cells.length === 0 || !cells.every(({ metrics }) => name in metrics)) continue;
    const values = cells.map(({ metrics }) => metrics[name]);
    const isConstant = values.every((value) => value === values[0]);
    const deviation = isConstant ? 0 : standardDeviation(values);
    summaries[name] = {
      mean: isConstant ? values[0] : mean(values),
      deviation: values.length > 1 ? deviation : null,
      rank: null,
      ...(published[name] && { published: published[name] }),
    };
  }
  return summaries;
}

/** A log-likelihood that covers positions is never ranked against one that does not. */
function rankBy({ name, better }: StudyMetric, rows: StudyRow[]): void {
  const needsSpace = name === "logLikelihood" && rows.some(({ metrics }) => metrics.spaceLogLikelihood);
  const ranked = rows.flatMap(({ metrics }) =>
    needsSpace && !metrics.spaceLogLikelihood ? [] : (metrics[name] ?? []),
  );
  const sign = better === "higher" ? 1 : -1;
  for (const own of ranked) {
    const ahead = ranked.filter((other) => sign * other.mean > sign * own.mean).length;
    const level = ranked.filter((other) => other.mean === own.mean).length;
    own.rank = ahead + (level + 1) / 2;
  }
}

/** Chance enters twice: in which events were held out, and in training. Each has its own test. */
function compare(rows: StudyRow[], cells: StudyCell[][]): StudyComparison[] {
  const [first, second] = cells.map((own) => own.map((cell) => (isFinishedCell(cell) ? cell.scores : undefined)));
  const [firstMean, secondMean] = [first, second].map(meanScores);
  if (!firstMean || !secondMean) return [];
  const test = compareScores(firstMean, secondMean);
  if (test.difference < 0) return compare(rows.toReversed(), cells.toReversed());
  const { difference, pValue, includesSpace } = test;
  const total = (scores: BlockScores): number =>
    sum(scores.logLikelihood) + sum((includesSpace && scores.spaceLogLikelihood) || []);
  const bySeed = first.flatMap((scores, seed) => (scores && second[seed] ? total(scores) - total(second[seed]) : []));
  const seedPValue = bySeed.length > 1 ? pairedTTest(bySeed) : null;
  const names = { data: rows[0].data, first: rows[0].label, second: rows[1].label };
  const interval = hasInterval(test) ? test.interval : null;
  const isClear = pValue < TEST_LEVEL && (seedPValue ?? 0) < TEST_LEVEL;
  return [{ ...names, difference, interval, pValue, seedPValue, isClear, includesSpace }];
}

function meanScores(bySeed: (BlockScores | undefined)[]): BlockScores | undefined {
  const all = bySeed.filter((scores) => scores !== undefined);
  if (all.length === 0) return undefined;
  const means = (lists: number[][]): number[] => lists[0].map((_, block) => mean(lists.map((list) => list[block])));
  const inSpace = all.flatMap(({ spaceLogLikelihood }) => (spaceLogLikelihood ? [spaceLogLikelihood] : []));
  return {
    ...all[0],
    logLikelihood: means(all.map(({ logLikelihood }) => logLikelihood)),
    spaceLogLikelihood: inSpace.length === all.length ? means(inSpace) : undefined,
  };
}

function failureWarning({ label, fits }: StudyRow): string[] {
  const failed = fits.filter(({ error }) => error !== undefined);
  if (failed.length === 0) return [];
  const seeds = failed.map(({ seed }) => seed).join(", ");
  const which = failed.length === fits.length ? "" : ` with seed ${seeds}, so its figures are those of the other seeds`;
  return [`${label} failed${which}. ${failed[0].error}`];
}

/** Each warning once. One that every model gave is about the data, and names none. */
function fitWarnings(rows: StudyRow[], cells: StudyCell[][]): string[] {
  const byRow = cells.map((own) => new Set(own.filter(isFinishedCell).flatMap(({ warnings }) => warnings)));
  const fitted = rows.filter(({ seeds }) => seeds > 0).length;
  return [...new Set(byRow.flatMap((warnings) => [...warnings]))].map((warning) => {
    const labels = rows.filter((_, index) => byRow[index].has(warning)).map(({ label }) => label);
    return labels.length === fitted ? warning : `${labels.join(", ")}: ${warning}`;
  });
}
