import { type Column, type EventTime, note, plural, type Row, type TableView, type View } from "@aftershock/report";
import type { CsepSummaryResult } from "./schema";

const TESTS = [
  { key: "number", title: "Number", asks: "Is the count plausible?" },
  { key: "magnitude", title: "Magnitude", asks: "Are the magnitudes?" },
  { key: "spatial", title: "Spatial", asks: "Are the places?" },
] as const;
const MOST_ORIGINS = 20;

const TEST_COLUMNS: Column[] = [
  { key: "test", heading: "Test", type: "text" },
  { key: "statistic", heading: "Statistic", type: "number", digits: 4 },
  { key: "share_at_least", heading: "Catalogues at or above", type: "percent" },
  { key: "share_at_most", heading: "At or below", type: "percent" },
  { key: "verdict", heading: "Verdict", type: "text" },
];

export function csepViews(summary: CsepSummaryResult | undefined): View[] {
  if (!summary) return [];
  if (!summary.tests) return [note("The data do not cover the whole horizon, so CSEP's tests cannot be run yet.")];
  const description = `Of the events on the grid from magnitude ${summary.leastMagnitude} on, at the 5% level.`;
  return [
    { kind: "table", id: "csep", title: "CSEP's tests", description, columns: TEST_COLUMNS, rows: testRows(summary) },
    ...unreachedNote([summary]),
  ];
}

type Tested = { method: string; csep?: (CsepSummaryResult & { at: EventTime })[] };

/** How often each model of a backtest passed each test, and the tests at each origin. */
export function csepBacktestViews(models: Tested[]): View[] {
  const origins = models.flatMap(({ method, csep = [] }) => csep.map((summary) => ({ method, ...summary })));
  if (origins.length === 0) return [];
  const each: TableView = {
    kind: "table",
    id: "csep-origins",
    title: "CSEP's tests at each origin",
    columns: [
      { key: "method", heading: "Model", type: "text" },
      { key: "at", heading: "Origin", type: "time" },
      { key: "least_magnitude", type: "number" },
      ...TEST_COLUMNS,
    ],
    rows: origins.flatMap(({ method, at, ...summary }) =>
      testRows(summary).map((row) => ({ method, at, least_magnitude: summary.leastMagnitude, ...row })),
    ),
    limit: TESTS.length * MOST_ORIGINS,
  };
  return [passesTable(models.filter(({ csep }) => csep)), ...unreachedNote(origins), each];
}

function passesTable(models: Tested[]): TableView {
  return {
    kind: "table",
    id: "csep",
    title: "CSEP's tests",
    description: "A forecast that is right passes each test at about 95% of the origins.",
    columns: [
      { key: "method", heading: "Model", type: "text" },
      { key: "test", heading: "Test", type: "text" },
      { key: "asks", heading: "It asks", type: "text", displayOnly: true },
      { key: "origins", heading: "Origins", type: "count" },
      { key: "passed", heading: "Passed", type: "count" },
    ],
    rows: models.flatMap(({ method, csep = [] }) =>
      TESTS.map(({ key, title, asks }) => {
        const run = csep.flatMap(({ tests }) => tests?.[key] ?? []);
        return {
          method,
          test: title,
          asks,
          origins: run.length,
          passed: run.filter((test) => test.isConsistent).length,
        };
      }),
    ),
  };
}

function testRows({ tests }: CsepSummaryResult): Row[] {
  return TESTS.map(({ key, title }) => {
    const test = tests?.[key];
    return {
      test: title,
      statistic: test?.statistic,
      share_at_least: test?.shareAtLeast,
      share_at_most: test?.shareAtMost,
      verdict: test ? (test.isConsistent ? "Passed" : "Rejected") : "No events",
    };
  });
}

function unreachedNote(summaries: CsepSummaryResult[]): View[] {
  const events = summaries.reduce((total, { tests }) => total + (tests?.unreached ?? 0), 0);
  if (events === 0) return [];
  return [
    note(
      `The spatial test leaves out ${plural(events, "event")} in cells that no simulated catalogue reached, which ` +
        "flatters the forecast. More samples or larger cells leave out fewer.",
    ),
  ];
}
