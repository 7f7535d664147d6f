import { listNames } from "@aftershock/base";
import type { ColumnSummary, Completeness, CovariateSummary } from "@aftershock/events";
import {
  type EndsEvidence,
  formatDuration,
  type LoadedData,
  type LogDescription,
  READ_OPTION_FIELDS,
  type ReadReport,
} from "@aftershock/events/basics";
import { timeFormatter } from "@aftershock/report";
import type { Command } from "commander";
import { formatCell, formatTable, type OutputFlags, printResult, withOutput } from "../output";
import { columnTable } from "./column-table";
import { DATA_HELP, type DataFlags, loadData, withDataFlags } from "./data-flags";

const MARKS_SHOWN = 20;

export function registerInspect(program: Command): void {
  const command = program
    .command("inspect")
    .description("show what a data file holds, and how it was read")
    .argument("<data>", DATA_HELP);
  withOutput(
    withDataFlags(command),
    "inspect examples/data/earthquakes.csv",
    'inspect examples/data/earthquakes.csv --where "magnitude>=2" --bin-marks magnitude:3,4,5',
    "inspect tickets.xlsx --sequence Ticket --date-order day-first --timezone Europe/Rome --json",
  ).action(async (path: string, flags: DataFlags & OutputFlags) => {
    const data = await loadData(path, flags);
    const result = await inspection(data);
    const advice = result.ends ? [(await import("@aftershock/events")).proposeEnds(result.ends)] : [];
    printResult(flags, result, () =>
      [overview(result, data), choices(data.report), markTable(result), ...inputTables(result), ...advice].join("\n\n"),
    );
  });
}

type Inspection = LogDescription & {
  completeness?: Completeness<number | string>;
  ends?: EndsEvidence;
  attributes?: ColumnSummary[];
  covariates?: CovariateSummary;
};

/** What `inspect --json` prints. */
export async function inspection({ log, partition, report }: LoadedData): Promise<Inspection> {
  const {
    datedCompleteness,
    describeLog,
    detectEnds,
    findCompleteness,
    formatTime,
    summarizeAttributes,
    summarizeCovariates,
  } = await import("@aftershock/events");
  const completeness = findCompleteness(log);
  const attributes = summarizeAttributes(log);
  const result = {
    ...describeLog(log),
    ...report,
    clock: log.clock,
    space: log.space,
    unobserved: log.unobserved?.map(({ start, end }) => ({
      start: formatTime(start, log.clock),
      end: formatTime(end, log.clock),
    })),
    partition,
    completeness: completeness && datedCompleteness(completeness, log.clock),
    ends: detectEnds(log),
    ...(attributes.length > 0 && { attributes }),
    covariates: log.covariates && summarizeCovariates(log.covariates, log.clock),
  };
  return result;
}

function overview(
  { events, sequences, start, end, ties, completeness, covariates }: Inspection,
  { log, partition, report }: LoadedData,
): string {
  const { clock, space } = log;
  const zone = clock.kind === "date" ? clock.zone : undefined;
  const [first, last] = zone ? [start, end].map((time) => timeFormatter([], { zone })(time, "second")) : [start, end];
  const parts = partition && [partition.train, partition.validation, partition.test].map(formatCell).join(" / ");
  const leftOut = report.rows.bad + report.rows.filtered + report.rows.outsideWindow;
  const rows = [
    ["Format", report.format],
    ["Events", `${formatCell(events)}${leftOut > 0 ? ` (${formatCell(leftOut)} more left out)` : ""}`],
    ["Sequences", formatCell(sequences)],
    ["Train / dev / test", parts && `${parts} ${partition.by === "time" ? "events" : "sequences"}`],
    ["Times", `${first} to ${last}${clock.kind === "date" ? `, counted in ${clock.unit}s` : ""}`],
    ["Resolution", report.resolution === null ? "no rounding seen" : formatDuration(report.resolution, clock)],
    ["Zone", zone],
    ["Holidays", clock.kind === "date" ? clock.holidays : undefined],
    ["Unobserved spans", log.unobserved && formatCell(log.unobserved.length)],
    ["Unused columns", report.unused.length > 0 ? listNames(report.unused, 30) : undefined],
    ["Covariates", covariates && `${formatCell(covariates.rows)} rows, ${covariates.start} to ${covariates.end}`],
    ["Ties", formatCell(ties)],
    ["Completeness", completeness && `magnitude ${completeness.magnitude} (${formatCell(completeness.events)} events)`],
    ["b-value", completeness && `${completeness.bValue.toFixed(3)} ± ${completeness.bValueError.toFixed(3)}`],
    [
      "Positions",
      space &&
        (space.kind === "places"
          ? `${formatCell(space.places.length)} places`
          : `${space.kind}, ${space.dimensions}-D`),
    ],
  ];
  return formatTable(
    [],
    rows.filter(([, value]) => value !== undefined),
  );
}

function inputTables({ attributes, covariates }: Inspection): string[] {
  return [
    ...(attributes ? [columnTable("Attribute", attributes)] : []),
    ...(covariates ? [columnTable("Covariate", covariates.columns)] : []),
  ];
}

/** Each choice beside the flag that changes it. */
function choices({ columns, settings }: ReadReport): string {
  const chosen: Record<string, unknown> = { ...settings, ...columns };
  const fields = READ_OPTION_FIELDS.filter(({ name }) => chosen[name] !== undefined);
  return formatTable(
    ["Read with", ""],
    fields.map(({ name, flag }) => [flag, String(chosen[name])]),
  );
}

function markTable({ marks, events }: LogDescription): string {
  const isLong = marks.length > MARKS_SHOWN;
  const shown = isLong ? marks.toSorted((left, right) => right.count - left.count).slice(0, MARKS_SHOWN) : marks;
  const rows = shown.map(({ name, count }) => [name, count, `${((100 * count) / events).toFixed(1)}%`.padStart(6)]);
  const rest = isLong ? `\nand ${formatCell(marks.length - MARKS_SHOWN)} rarer marks, which --json lists` : "";
  return formatTable(["Mark", "Events", " Share"], rows) + rest;
}
