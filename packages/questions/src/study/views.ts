import { type FigureView, note, shortText, type View, warning } from "@aftershock/report";
import type { StudyResult } from "./schema";
import {
  fitsTable,
  metricsOf,
  otherScores,
  publishedTables,
  rankedRows,
  ranksTable,
  scoresOfStudy,
  testsTable,
} from "./tables";

type Data = StudyResult["data"][number];

/** What most readers want. */
export function studySummary(study: StudyResult): View[] {
  return [
    ...study.data.map((data) => note(findingOf(study, data))),
    ...study.data.flatMap((data, index) => rankingFigure(study, data, index)),
    ...mainTables(study),
  ];
}

/** The other metrics, every pair's test and every fit. */
export function studyDetails(study: StudyResult): View[] {
  return [...otherScores(study), testsTable(study, true), fitsTable(study)];
}

export function studyViews(study: StudyResult): View[] {
  return [...studySummary(study), ...studyDetails(study)];
}

/** The tables for a paper, with every metric, and whatever qualifies them. */
export function studyDocument(study: StudyResult): View[] {
  return [...mainTables(study), ...otherScores(study), ...study.warnings.map(warning)];
}

function mainTables(study: StudyResult): View[] {
  return [
    scoresOfStudy(study),
    ...publishedTables(study),
    ...study.data.flatMap((data) => (data.note ? note(`${data.name}: ${data.note}`) : [])),
    ...(study.data.length > 1 ? [ranksTable(study)] : []),
    testsTable(study, false),
  ];
}

function findingOf(study: StudyResult, { name, rankedBy }: Data): string {
  const [best, ...others] = rankedRows(study).filter(({ data, rank }) => data === name && rank !== null);
  const where = `On ${shortText(name)}`;
  if (!best) return `${where}, no fit succeeded.`;
  const label = shortText(best.label);
  if (others.length === 0) return `${where}, only ${label} could be ranked.`;
  const tests = study.comparisons.filter(({ data }) => data === name);
  if (tests.length === 0) return `${where}, ${label} has the best ${rankedBy}.`;
  const isBeaten = (other: string): boolean =>
    tests.some(({ first, second, isClear }) => first === best.label && second === other && isClear);
  const close = others.filter((other) => !isBeaten(other.label)).map((other) => shortText(other.label));
  const caution = study.seeds.length > 1 ? "" : " With one seed, the chance in training is not known.";
  if (close.length === 0) return `${where}, ${label} clearly has the best log-likelihood.${caution}`;
  return `${where}, ${label} has the best log-likelihood, but is not clearly above ${close.join(", ")}.${caution}`;
}

function rankingFigure(study: StudyResult, { name, rankedBy }: Data, index: number): FigureView[] {
  const rows = rankedRows(study).filter(({ data, rank }) => data === name && rank !== null);
  if (rows.length < 2) return [];
  const title = metricsOf(study).find((metric) => metric.name === rankedBy)?.title ?? rankedBy;
  const bySeed = rows.flatMap(({ label, fits }) =>
    fits.flatMap(({ metrics }) => (metrics ? { x: label, y: metrics[rankedBy] } : [])),
  );
  const spreads = rows.map(({ label, metrics }) => ({ x: label, ...metrics[rankedBy] }));
  const ranges = spreads.map(({ x, mean, deviation }) => ({
    x,
    low: mean - (deviation ?? 0),
    high: mean + (deviation ?? 0),
  }));
  return [
    {
      kind: "figure",
      id: index === 0 ? "ranking" : `ranking-${index + 1}`,
      title: `${title} on ${shortText(name)}`,
      description: "The best model is on the left.",
      alt: `The mean and the spread over seeds of each of ${rows.length} models.`,
      x: { scale: "category", domain: rows.map(({ label }) => label) },
      y: { label: title },
      layers: [
        { type: "points", label: "One seed", color: "reference", points: bySeed },
        { type: "whiskers", label: "Mean ± deviation", points: ranges },
        { type: "points", label: "Mean ± deviation", points: spreads.map(({ x, mean }) => ({ x, y: mean })) },
      ],
    },
  ];
}
