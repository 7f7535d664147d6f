import { STUDY_METRICS, type StudyMetric, TIME_AND_MARK } from "@aftershock/inference/study-metrics";
import { type Column, plural, type Row, type TableView } from "@aftershock/report";
import { appliesToMarks, metricUnit } from "../evaluate/scores-table";
import type { StudyResult, StudyRowResult } from "./schema";
import { type Spread, spreadCells, spreadColumn } from "./spread-columns";

const MAIN_METRICS = [TIME_AND_MARK, "logLikelihood", "rmse", "accuracy", "otd", "windowDistance"];
/** As many as fit the width of a page. */
const METRICS_A_TABLE = 3;
const DECIMALS = 4;

export function metricsOf({ rows }: StudyResult): StudyMetric[] {
  return STUDY_METRICS.filter(({ name }) => rows.some(({ metrics }) => metrics[name]));
}

function shownMetrics(study: StudyResult): StudyMetric[] {
  return metricsOf(study).filter(({ name }) => study.data.some(({ marks = 1 }) => appliesToMarks(name, marks)));
}

/** A log-likelihood that leaves out positions never stands in a column with one that covers them. */
function spreadOf({ metrics }: StudyRowResult, name: string): Spread | undefined {
  return metrics[name]?.rank === null ? undefined : metrics[name];
}

/** By data set, and then the best first. */
export function rankedRows({ data, rows }: StudyResult): StudyRowResult[] {
  const place = ({ rank }: StudyRowResult): number => rank ?? Number.MAX_VALUE;
  return data.flatMap(({ name }) => rows.filter((row) => row.data === name).sort((a, b) => place(a) - place(b)));
}

function dataColumn({ data }: StudyResult): Column {
  return { key: "data", heading: data.length > 1 ? "Data" : undefined, type: "text" };
}

function headingOf({ name, title }: StudyMetric, study: StudyResult): string {
  const isMixed = study.rows.some(({ metrics }) => metrics[TIME_AND_MARK]);
  return isMixed && name === "logLikelihood" ? `${title} with positions` : title;
}

function metricCells(study: StudyResult, row: StudyRowResult, metrics: StudyMetric[]): Row {
  const beside = study.rows.filter(({ data }) => data === row.data);
  const cells = metrics.map((metric) => {
    const others = beside.map((other) => spreadOf(other, metric.name));
    return spreadCells(metric.name, metric, spreadOf(row, metric.name), others);
  });
  return Object.assign({}, ...cells);
}

function metricColumn(study: StudyResult, metric: StudyMetric, isShown = true): Column {
  const spreads = study.rows.map((row) => spreadOf(row, metric.name));
  return spreadColumn(metric.name, isShown ? headingOf(metric, study) : undefined, spreads);
}

function describeMetrics({ data }: StudyResult, metrics: StudyMetric[]): string {
  const timeUnit = data.every((each) => each.timeUnit === data[0].timeUnit) ? data[0].timeUnit : null;
  const described = metrics.map((metric) => {
    const unit = metricUnit(metric, timeUnit);
    return `${metric.title}: ${unit ? `${unit}, ` : ""}${metric.better} is better.`;
  });
  return described.join(" ");
}

/** The main metrics. Its CSV holds every metric. */
export function scoresOfStudy(study: StudyResult): TableView {
  const { seeds, data } = study;
  const metrics = metricsOf(study);
  const main = shownMetrics(study).filter(({ name }) => MAIN_METRICS.includes(name));
  const isWhole = study.rows.every((row) => row.seeds === seeds.length);
  const scored = data.flatMap(({ name, part, events }) =>
    part && events ? `${plural(events[part], `${part} event`)}${data.length > 1 ? ` of ${name}` : ""}` : [],
  );
  const over = seeds.length > 1 ? `Mean ± standard deviation over ${seeds.length} seeds` : "With one seed";
  return {
    kind: "table",
    id: "study",
    title: "Scores",
    description: `${over}, on ${scored.join(" and ")}. ${describeMetrics(study, main)}`,
    columns: [
      dataColumn(study),
      { key: "model", type: "text" },
      { key: "label", heading: "Model", type: "text" },
      { key: "rank", heading: "Rank", type: "number" },
      { key: "seeds", heading: isWhole ? undefined : "Seeds", type: "count" },
      ...main.map((metric) => ({ ...metricColumn(study, metric), displayOnly: true })),
      ...metrics.map((metric) => metricColumn(study, metric, false)),
      { key: "objective", type: "text" },
      { key: "options", type: "text" },
      { key: "error", type: "text" },
    ],
    rows: rankedRows(study).map((row) => {
      const { metrics: _, fits, options, ...plain } = row;
      const { error } = fits.find((fit) => fit.error !== undefined) ?? {};
      return { ...plain, ...metricCells(study, row, metrics), options: JSON.stringify(options), error };
    }),
  };
}

export function otherScores(study: StudyResult): TableView[] {
  const others = shownMetrics(study).filter(({ name }) => !MAIN_METRICS.includes(name));
  return Array.from({ length: Math.ceil(others.length / METRICS_A_TABLE) }, (_, index): TableView => {
    const metrics = others.slice(index * METRICS_A_TABLE, (index + 1) * METRICS_A_TABLE);
    return {
      kind: "table",
      id: `scores-${index + 2}`,
      title: "More scores",
      description: describeMetrics(study, metrics),
      columns: [
        dataColumn(study),
        { key: "label", heading: "Model", type: "text" },
        ...metrics.map((metric) => metricColumn(study, metric)),
      ],
      rows: rankedRows(study).map((row) => ({ data: row.data, label: row.label, ...metricCells(study, row, metrics) })),
    };
  });
}

/** For each metric with published figures: a row for each model, and ours beside theirs for each data set. */
export function publishedTables(study: StudyResult): TableView[] {
  const labels = [...new Set(study.rows.map(({ label }) => label))];
  const published = metricsOf(study).filter(({ name }) => study.rows.some(({ metrics }) => metrics[name]?.published));
  return published.map((metric) => {
    const columns = study.data.flatMap(({ name }) => {
      const summaries = labels.map(
        (label) => study.rows.find((row) => row.data === name && row.label === label)?.metrics[metric.name],
      );
      const theirs = summaries.map((summary) => summary?.published);
      return [
        { key: `${name} ${metric.name}`, heading: name, spreads: summaries, like: summaries },
        { key: `${name} published`, heading: "Published", spreads: theirs, like: summaries },
      ];
    });
    return {
      kind: "table",
      id: `published-${metric.name}`,
      title: `${metric.title} beside the published figures`,
      columns: [
        { key: "label", heading: "Model", type: "text" },
        ...columns.map(({ key, heading, spreads }) => spreadColumn(key, heading, spreads)),
      ],
      rows: labels.map((label, index) =>
        Object.assign(
          { label },
          ...columns.map(({ key, spreads, like }) => spreadCells(key, metric, spreads[index], like)),
        ),
      ),
    };
  });
}

export function ranksTable({ data, rows, ranks }: StudyResult): TableView {
  return {
    kind: "table",
    id: "ranks",
    title: "Ranks",
    columns: [
      { key: "label", heading: "Model", type: "text" },
      ...data.map(({ name }): Column => ({ key: `${name} rank`, heading: name, type: "number" })),
      { key: "meanRank", heading: "Mean rank", type: "number", decimals: 2 },
    ],
    rows: ranks.map((standing) => {
      const own = rows.filter(({ label }) => label === standing.label);
      return { ...standing, ...Object.fromEntries(own.map((row) => [`${row.data} rank`, row.rank])) };
    }),
  };
}

/** With `allPairs` false, each data set's best model against the others. */
export function testsTable(study: StudyResult, allPairs: boolean): TableView {
  const leaders = study.rows.filter(({ rank }, index) => rank !== null && isLeader(study.rows, index));
  const tests = study.comparisons.filter(
    ({ data, first, second }) =>
      allPairs || leaders.some((row) => row.data === data && [first, second].includes(row.label)),
  );
  const place = (name: string): number => study.data.findIndex((data) => data.name === name);
  const hasSpace = tests.some(({ includesSpace }) => includesSpace);
  return {
    kind: "table",
    id: allPairs ? "all-tests" : "tests",
    title: allPairs ? "Paired tests of all pairs" : "Paired tests against the best",
    description:
      "Differences in log-likelihood, in nats per event. One is clear if both p-values are below 0.05: that for the " +
      "chance in the events, and that for the chance in training. They are not adjusted for the number of tests.",
    columns: [
      dataColumn(study),
      { key: "first", heading: "Higher", type: "text" },
      { key: "second", heading: "Lower", type: "text" },
      { key: "difference", heading: "By", type: "number", decimals: DECIMALS },
      { key: "lower", toKey: "upper", heading: "95% interval", type: "number", decimals: DECIMALS },
      { key: "pValue", heading: "p, events", type: "pValue" },
      { key: "seedPValue", heading: study.seeds.length > 1 ? "p, seeds" : undefined, type: "pValue" },
      { key: "includesSpace", heading: hasSpace ? "Positions" : undefined, type: "text" },
      { key: "isClear", heading: "Clear", type: "text" },
    ],
    rows: tests
      .toSorted((a, b) => place(a.data) - place(b.data) || a.difference - b.difference)
      .map(({ interval, ...test }) => ({ ...test, ...interval })),
  };
}

/** The first of its data set's rows with the best rank. */
function isLeader(rows: StudyRowResult[], index: number): boolean {
  const { data, rank } = rows[index];
  const isAhead = (other: StudyRowResult, place: number): boolean =>
    other.data === data && other.rank !== null && (other.rank < (rank ?? 0) || (other.rank === rank && place < index));
  return !rows.some(isAhead);
}

export function fitsTable(study: StudyResult): TableView {
  const metrics = metricsOf(study);
  return {
    kind: "table",
    id: "fits",
    title: "Each fit",
    columns: [
      dataColumn(study),
      { key: "label", heading: "Model", type: "text" },
      { key: "seed", heading: "Seed", type: "count" },
      ...metrics.map(({ name, title }): Column => {
        const isShown = study.data.some(({ rankedBy }) => rankedBy === name);
        return { key: name, heading: isShown ? title : undefined, type: "number", decimals: DECIMALS };
      }),
      { key: "cpuSeconds", heading: "CPU seconds", type: "number", decimals: 1 },
      { key: "error", type: "text" },
    ],
    rows: study.rows.flatMap(({ data, label, fits }) =>
      fits.map(({ metrics: scores, ...fit }) => ({ data, label, ...fit, ...scores })),
    ),
  };
}
