import {
  type Column,
  formatCount,
  formatWait,
  note,
  type Phrase,
  phrase,
  plural,
  type TableView,
  time,
  type View,
} from "@aftershock/report";
import { intervalsOf } from "../count-columns";
import { timeUnitOf } from "../standard-fields";
import { backlogFigure, deskTable, flowFigure } from "./desk-views";
import { remainingCells, remainingColumns } from "./remaining-views";
import type { CasesResult } from "./schema";

const MOST_ROWS = 25;
const NOTABLE_CHANCE = 0.005;

export function casesViews(result: CasesResult): View[] {
  const { desk, notes } = result;
  const sentences = [openSentence(result), deskSentence(result)].filter((sentence) => sentence !== undefined);
  return [
    ...sentences.map((sentence) => note(sentence)),
    ...(desk ? [backlogFigure(desk)] : []),
    openCasesTable(result),
    ...(desk ? [flowFigure(desk), deskTable(desk)] : []),
    { kind: "list", title: "How it was made", items: notes },
  ];
}

export function openSentence({ at, begun, open, overdue, expectedLate, due, duration, clock }: CasesResult): Phrase {
  const unit = timeUnitOf(clock);
  const median = duration.quantiles["0.5"];
  const takes =
    median === undefined
      ? `A new case takes ${formatWait(duration.mean, unit)} on average.`
      : `Half of new cases end within ${formatWait(median, unit)}.`;
  if (open === 0) return phrase`None of the ${plural(begun, "case")} is open at ${time(at)}. ${takes}`;
  const already = overdue > 0 ? `, and ${formatCount(overdue)} ${overdue === 1 ? "is" : "are"} past that already` : "";
  const late = `Expect about ${formatCount(Math.round(expectedLate))} of them to take over ${formatWait(due, unit)}${already}.`;
  return phrase`${formatCount(open)} of the ${plural(begun, "case")} ${open === 1 ? "is" : "are"} open at ${time(at)}. ${late} ${takes}`;
}

export function deskSentence({ desk }: CasesResult): Phrase | undefined {
  if (!desk) return undefined;
  const { arrivals, closures, backlog } = desk;
  const [widest] = intervalsOf(backlog);
  const range = widest
    ? ` (${widest.chance} range: ${formatCount(backlog.quantiles[widest.low])} to ${formatCount(backlog.quantiles[widest.high])})`
    : "";
  const flow = `${plural(Math.round(arrivals.mean), "new case")} and ${plural(Math.round(closures.mean), "closure")}`;
  const came = backlog.observed === undefined ? "" : ` In fact the backlog was ${formatCount(backlog.observed)}.`;
  return phrase`By ${time(desk.to)} the desk can expect about ${flow}, which leaves a backlog of ${formatCount(Math.round(backlog.mean))}${range}.${came}`;
}

function openCasesTable({ cases, open, due, clock }: CasesResult): TableView {
  const unit = timeUnitOf(clock);
  const varies = (values: (string | undefined)[]): boolean => new Set(values).size > 1;
  const shownIf = (isShown: boolean, heading: string): string | undefined => (isShown ? heading : undefined);
  const columns: Column[] = [
    { key: "sequence", heading: "Case", type: "text" },
    { key: "probability_of_late", heading: "Risk of being late", type: "percent" },
    { key: "opened", heading: "Opened", type: "time" },
    { key: "due_by", heading: "Due", type: "time" },
    { key: "last_event", type: "time" },
    { key: "last_mark", heading: shownIf(varies(cases.map(({ lastMark }) => lastMark)), "Last step"), type: "text" },
    {
      key: "probability_of_end",
      heading: shownIf(
        cases.some(({ probabilityOfEnd }) => probabilityOfEnd > NOTABLE_CHANCE),
        "May have ended",
      ),
      type: "percent",
    },
    ...(cases.length > 0 ? remainingColumns(cases[0], unit) : []),
    {
      key: "likely_last_mark",
      heading: shownIf(varies(cases.map(({ lastMarks }) => lastMarks[0]?.mark)), "Likely end"),
      type: "text",
    },
  ];
  const listed =
    cases.length < open ? ` These are the ${formatCount(cases.length)} riskiest of ${formatCount(open)}.` : "";
  return {
    kind: "table",
    id: "open-cases",
    title: "Open cases by their risk of running late",
    description: `A case is late if it takes over ${formatWait(due, unit)}.${listed}`,
    limit: MOST_ROWS,
    empty: open === 0 ? "No case is open." : "None is listed.",
    columns,
    rows: cases.map((one) => ({
      sequence: one.sequence,
      probability_of_late: one.probabilityOfLate,
      opened: one.opened,
      due_by: one.dueBy,
      last_event: one.lastEvent,
      last_mark: one.lastMark,
      probability_of_end: one.probabilityOfEnd,
      ...remainingCells(one),
    })),
  };
}
