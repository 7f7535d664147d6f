import type { Column, Row, TableView } from "@aftershock/report";
import { countCells, quantileColumns } from "../count-columns";
import type { ForecastResult, SequenceForecast, TotalForecast } from "./schema";

type Counted = Pick<SequenceForecast, "count" | "probabilityOfAny" | "observed">;

const MOST_ROWS = 60;
const MOST_MARK_COLUMNS = 5;
const ALL_SEQUENCES = "(all sequences)";
const ALL_MARKS = "(all)";

/** A row for the whole of each sequence, whose mark is empty in the CSV, and one for each of its marks. */
export function countsTable(result: ForecastResult): TableView {
  const subjects = subjectsOf(result);
  const hasMarks = result.marks.length > 1;
  const rows = subjects.flatMap((subject) => {
    const row = (mark: string | undefined, counted: Counted): Row => ({
      ...namesOf(subject),
      from: subject.from,
      to: subject.to,
      mark,
      markName: mark ?? ALL_MARKS,
      ...countedCells(counted),
    });
    return [row(undefined, subject), ...subject.marks.map((part) => row(part.mark, part))];
  });
  return {
    kind: "table",
    id: "forecast",
    title: hasMarks ? "Counts by mark" : "Counts",
    columns: [
      ...sequenceColumns(subjects),
      { key: "from", type: "time" },
      { key: "to", type: "time" },
      { key: "mark", type: "text" },
      { key: "markName", heading: "Mark", type: "text", displayOnly: true },
      ...countedColumns(result, subjects),
    ],
    rows,
    limit: MOST_ROWS,
  };
}

/** A row for each period, with a column for each mark's mean. There is none unless periods were asked for. */
export function periodsTable(result: ForecastResult): TableView | undefined {
  const subjects = subjectsOf(result).filter(({ periods }) => periods);
  if (subjects.length === 0) return undefined;
  const marks = result.marks.length > 1 ? result.marks : [];
  const rows = subjects.flatMap((subject) =>
    (subject.periods ?? []).map((period) => ({
      ...namesOf(subject),
      from: period.from,
      to: period.to,
      ...countedCells(period),
      ...Object.fromEntries(period.marks.map(({ mark, count }) => [`mean_${mark}`, count.mean])),
    })),
  );
  const markColumns = marks.map(
    (mark): Column => ({
      key: `mean_${mark}`,
      type: "number",
      ...(marks.length <= MOST_MARK_COLUMNS && { heading: mark }),
    }),
  );
  return {
    kind: "table",
    id: "periods",
    title: "Counts by period",
    columns: [
      ...sequenceColumns(subjects),
      { key: "from", heading: "From", type: "time" },
      { key: "to", type: "time" },
      ...countedColumns(
        result,
        subjects.flatMap(({ periods = [] }) => periods),
      ),
      ...markColumns,
    ],
    rows,
    limit: MOST_ROWS,
  };
}

function subjectsOf({ total, forecasts }: ForecastResult): (TotalForecast | SequenceForecast)[] {
  return total ? [total, ...forecasts] : forecasts;
}

/** The total's sequence is empty in the CSV. */
function namesOf(subject: TotalForecast | SequenceForecast): Row {
  const sequence = "sequence" in subject ? subject.sequence : undefined;
  return { sequence, sequenceName: sequence ?? ALL_SEQUENCES };
}

function sequenceColumns(subjects: unknown[]): Column[] {
  const shown: Column = { key: "sequenceName", heading: "Sequence", type: "text", displayOnly: true };
  return [{ key: "sequence", type: "text" }, ...(subjects.length > 1 ? [shown] : [])];
}

function countedColumns({ samples }: ForecastResult, counted: Counted[]): Column[] {
  const observed: Column = { key: "observed", heading: "Came", type: "count" };
  return [
    { key: "mean", heading: "Expected", type: "number" },
    { key: "probability_of_any", heading: "At least one", type: "percent", samples },
    ...quantileColumns(counted[0]?.count ?? { quantiles: {} }),
    ...(counted.some((each) => each.observed !== undefined) ? [observed] : []),
  ];
}

function countedCells({ count, probabilityOfAny, observed }: Counted): Row {
  return { ...countCells(count), probability_of_any: probabilityOfAny, observed };
}
