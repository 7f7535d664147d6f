import type { Column, Row, TableView } from "@aftershock/report";
import { countCells, quantileColumns } from "../count-columns";
import type { ForecastResult, Subject } from "./schema";

type Counted = Pick<Subject, "count" | "probabilityOfAny" | "observed">;
type Naming = Pick<TableView, "id" | "title">;

const MOST_PERIODS = 60;
const MOST_ROWS = 20;
const MOST_MARK_COLUMNS = 5;
const ALL_MARKS = "(all)";

/** A row for the whole of each subject, whose mark is empty in the CSV, and one for each of its marks. */
export function countsTable(naming: Naming, result: ForecastResult, subjects: Subject[]): TableView {
  const rows = subjects.flatMap((subject) => {
    const row = (mark: string | undefined, counted: Counted): Row => ({
      sequence: sequenceOf(subject),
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
    ...naming,
    columns: [
      sequenceColumn(subjects),
      { key: "from", type: "time" },
      { key: "to", type: "time" },
      { key: "mark", type: "text" },
      { key: "markName", heading: "Mark", type: "text", displayOnly: true },
      ...countedColumns(result, subjects),
    ],
    rows,
    limit: MOST_ROWS,
    keepGreatest: "mean",
  };
}

/** A row for each period of each subject, with a column for each mark's mean. */
export function periodsTable(naming: Naming, result: ForecastResult, subjects: Subject[]): TableView {
  const marks = result.marks.length > 1 ? result.marks : [];
  const rows = subjects.flatMap((subject) =>
    (subject.periods ?? []).map((period) => ({
      sequence: sequenceOf(subject),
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
  const periods = subjects.flatMap((subject) => subject.periods ?? []);
  return {
    kind: "table",
    ...naming,
    columns: [
      sequenceColumn(subjects),
      { key: "from", heading: "From", type: "time" },
      { key: "to", heading: "To", type: "time" },
      ...countedColumns(result, periods),
      ...markColumns,
    ],
    rows,
    ...(subjects.length > 1 ? { limit: MOST_ROWS, keepGreatest: "mean" } : { limit: MOST_PERIODS }),
  };
}

function sequenceOf(subject: Subject): string | undefined {
  return "sequence" in subject ? subject.sequence : undefined;
}

function sequenceColumn(subjects: Subject[]): Column {
  return { key: "sequence", type: "text", ...(subjects.length > 1 && { heading: "Sequence" }) };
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
