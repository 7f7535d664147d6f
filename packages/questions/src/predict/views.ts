import {
  addWait,
  type Column,
  type EventTime,
  type Fact,
  type FactsView,
  formatNumber,
  formatPercent,
  formatWait,
  note,
  phrase,
  type Row,
  shortText,
  type TableView,
  type TimePrecision,
  time,
  UNIT_SECONDS,
  type Unit,
  unitName,
  type View,
} from "@aftershock/report";
import { hasOutlook, outlookFacts, remainingCells, remainingColumns } from "../cases/remaining-views";
import { intervalsOf, levelsOf } from "../count-columns";
import type { PredictResult, SequencePrediction } from "./schema";

type Wait = Pick<SequencePrediction, "expectedWait" | "medianWait" | "quantiles">;

/** What the table of marks needs of a prediction. With no `from`, it gives waits and no times. */
interface MarkWaits {
  sequence: string;
  from?: EventTime;
  marks: readonly (Wait & { mark: string; probability: number })[];
}

const MOST_SEQUENCES = 20;
const MOST_ROWS = 50;
const NOTABLE_LOST_MASS = 0.001;

export function predictViews(result: PredictResult): View[] {
  const { predictions, timeUnit } = result;
  if (predictions.length === 1) {
    return [...endingViews(result), headline(predictions[0], result), nextEventTable(predictions, timeUnit)];
  }
  const views: View[] = [sequencesTable(result), ...endingViews(result)];
  if (result.marks.length > 1) views.push({ ...nextEventTable(predictions, timeUnit), limit: MOST_ROWS });
  if (predictions.length > MOST_SEQUENCES)
    views.push(note("Pick sequences with --sequence-id, or get all with --json."));
  return views;
}

/** For a model with ends, how each case will end. */
function endingViews({ predictions, marks, timeUnit }: PredictResult): View[] {
  const cases = predictions.filter(hasOutlook);
  if (cases.length === 0) return [];
  if (cases.length === 1)
    return [{ kind: "facts", headline: true, facts: outlookFacts(cases[0], timeUnit, marks.length > 1) }];
  const hasDeadline = cases[0].probabilityOfEndByDeadline !== undefined;
  const table: TableView = {
    kind: "table",
    id: "ends",
    title: "How each case will end",
    description: "Each stands at its last event, unless a later time is given.",
    limit: MOST_SEQUENCES,
    columns: [
      { key: "sequence", heading: "Sequence", type: "text" },
      { key: "probability_of_end", heading: "Has ended", type: "percent" },
      ...remainingColumns(cases[0], timeUnit),
      ...(hasDeadline ? [{ key: "by_deadline", heading: "Ends by the deadline", type: "percent" } as const] : []),
      { key: "likely_last_mark", heading: marks.length > 1 ? "Likely last mark" : undefined, type: "text" },
    ],
    rows: cases.map((one) => ({
      sequence: one.sequence,
      probability_of_end: one.probabilityOfEnd,
      by_deadline: one.probabilityOfEndByDeadline ?? null,
      ...remainingCells(one),
    })),
  };
  return [table];
}

/** Each mark's chance of coming next, and the wait if it does. */
export function nextEventTable(predictions: readonly MarkWaits[], unit: Unit): TableView {
  const [first] = predictions;
  return {
    kind: "table",
    id: "next-event",
    title: "Each mark",
    description: "The chance that the next event has this mark and, if it does, when it comes.",
    columns: [
      { key: "sequence", heading: predictions.length > 1 ? "Sequence" : undefined, type: "text" },
      { key: "mark", heading: "Mark", type: "text" },
      { key: "probability", heading: "Chance", type: "percent" },
      ...waitColumns(first.marks[0], unit, first.from === undefined ? undefined : timePrecision(predictions, unit)),
    ],
    rows: predictions.flatMap(({ sequence, from, marks }) =>
      marks
        .toSorted((a, b) => b.probability - a.probability)
        .map((next) => ({ sequence, mark: next.mark, probability: next.probability, ...waitCells(next, from, unit) })),
    ),
  };
}

function sequencesTable({ predictions, marks, timeUnit, space }: PredictResult): TableView {
  const mayEnd = predictions.some(({ lostMass }) => lostMass > NOTABLE_LOST_MASS);
  const ofMarks: Column[] = [
    { key: "mark", heading: "Likeliest mark", type: "text" },
    { key: "probability", heading: "Chance", type: "percent" },
  ];
  return {
    kind: "table",
    id: "sequences",
    title: "The next event of each sequence",
    description: mayEnd ? "The waits suppose that an event does come." : undefined,
    limit: MOST_SEQUENCES,
    columns: [
      { key: "sequence", heading: "Sequence", type: "text" },
      { key: "from", heading: "From", type: "time" },
      ...(marks.length > 1 ? ofMarks : []),
      ...waitColumns(predictions[0], timeUnit),
      { key: "lostMass", heading: mayEnd ? "No further event" : undefined, type: "percent" },
      ...(space ? [{ key: "position", heading: positionLabel(space), type: "text" } as const] : []),
    ],
    rows: predictions.map((prediction) => {
      const { sequence, from, lostMass } = prediction;
      const { mark, probability } = likeliestMark(prediction);
      const position = positionText(prediction);
      return { sequence, from, mark, probability, ...waitCells(prediction, undefined, timeUnit), lostMass, position };
    }),
  };
}

/** As fine as it takes to tell apart the two ends of the shortest interval. */
function timePrecision(predictions: readonly MarkWaits[], unit: Unit): TimePrecision {
  const waits = predictions.flatMap(({ marks }) => marks.map(({ medianWait }) => medianWait));
  const seconds = waits.reduce((least, wait) => Math.min(least, wait)) * UNIT_SECONDS[unitName(unit)];
  if (seconds < 2) return "millisecond";
  return seconds < 120 ? "second" : "minute";
}

/** The widest interval is shown, and with a `precision` also as times. The CSV holds every quantile. */
function waitColumns(wait: Wait, unit: Unit, precision?: TimePrecision): Column[] {
  const duration = { type: "duration", unit } as const;
  const widest = intervalsOf(wait).at(0);
  const others = levelsOf(wait).filter((level) => level !== widest?.low && level !== widest?.high);
  const columns: Column[] = [
    { key: "medianWait", heading: "Median wait", ...duration },
    { key: "expectedWait", heading: "Mean wait", ...duration },
    ...others.map((level) => {
      const heading = widest ? undefined : `${formatPercent(Number(level))} within`;
      return { key: `wait${percentOf(level)}`, heading, ...duration };
    }),
  ];
  if (!widest) return columns;
  const ends = (name: string) => ({ key: name + percentOf(widest.low), toKey: name + percentOf(widest.high) });
  columns.push({ ...ends("wait"), heading: `Wait, ${widest.chance} interval`, ...duration });
  if (precision)
    columns.push({ ...ends("time"), heading: `${widest.chance} between`, joiner: "and", type: "time", precision });
  return columns;
}

function waitCells({ medianWait, expectedWait, quantiles }: Wait, from: EventTime | undefined, unit: Unit): Row {
  const cells: Record<string, number | string> = { medianWait, expectedWait };
  for (const [level, wait] of Object.entries(quantiles)) {
    cells[`wait${percentOf(level)}`] = wait;
    if (from !== undefined) cells[`time${percentOf(level)}`] = addWait(from, wait, unit);
  }
  return cells;
}

function percentOf(level: string): number {
  return Number((100 * Number(level)).toPrecision(12));
}

function headline(prediction: SequencePrediction, { timeUnit: unit, space }: PredictResult): FactsView {
  const { from, lastEvent, elapsed, medianWait, expectedWait, quantiles, marks, lostMass } = prediction;
  const start = lastEvent === null ? "No event yet" : "The last event";
  const quiet = elapsed > 0 ? `After ${formatWait(elapsed, unit)} with no event` : start;
  const facts: Fact[] = [
    { label: "From", value: time(from), note: quiet },
    {
      label: hasOutlook(prediction) ? "Median wait, if it goes on" : "Median wait",
      value: formatWait(medianWait, unit),
      note: `The mean is ${formatWait(expectedWait, unit)}`,
    },
  ];
  const widest = intervalsOf(prediction).at(0);
  if (widest) {
    const low = quantiles[widest.low];
    const high = quantiles[widest.high];
    facts.push({
      label: `${widest.chance} interval`,
      value: { type: "duration", unit, value: low, to: high },
      note: phrase`${time(addWait(from, low, unit))} to ${time(addWait(from, high, unit))}`,
    });
  }
  if (marks.length > 1) {
    const { mark, probability } = likeliestMark(prediction);
    const chance = `${formatPercent(probability)} chance of being next`;
    facts.push({ label: "Likeliest mark", value: shortText(mark), note: chance });
  }
  if (space) facts.push({ label: positionLabel(space), value: positionText(prediction) });
  if (lostMass > NOTABLE_LOST_MASS && !hasOutlook(prediction)) {
    facts.push({ label: "No further event", value: formatPercent(lostMass), note: "The rest supposes that one comes" });
  }
  return { kind: "facts", headline: true, facts };
}

function likeliestMark({ marks }: SequencePrediction): SequencePrediction["marks"][number] {
  return marks.reduce((best, mark) => (mark.probability > best.probability ? mark : best));
}

function positionLabel(space: string): string {
  if (space === "places") return "Likeliest place";
  return space === "geographic" ? "Expected longitude, latitude" : "Expected position";
}

function positionText({ place, position = [] }: SequencePrediction): string {
  return place ?? position.map((coordinate) => formatNumber(coordinate, 6)).join(", ");
}
