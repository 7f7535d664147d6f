import { counted } from "@aftershock/base";
import { type Findings, firstRows, type Row, type RowBatch, type Table } from "../../table/table";
import type { Text } from "../text-encoding";
import { parseXml } from "../xml";
import { inUtc } from "./utc";

const HEADER = [
  ...["event_id", "time", "longitude", "latitude", "depth", "magnitude", "magnitude_type", "type"],
  ...["status", "region"],
];
const TYPE = HEADER.indexOf("type");
const SURVEYED_EVENTS = 1000;

/** What is read of an event, an origin or a magnitude, by its path below that element. */
const PATHS = new Set([
  ...["preferredOriginID", "preferredMagnitudeID", "type", "description/text", "evaluationStatus"],
  ...["time/value", "longitude/value", "latitude/value", "depth/value", "mag/value"],
]);
/** Of each event, the origins and the magnitudes that are kept. */
const MOST_ESTIMATES = 10_000;

type Values = Record<string, string | undefined>;

interface QuakeEvent {
  values: Values;
  origin: Values[];
  magnitude: Values[];
  line: number;
  depth: number;
}

/** QuakeML 1.2 (Schorlemmer et al., "QuakeML: status of the XML-based seismological data exchange format"). */
export async function openQuakeMl(text: Text, findings: Findings): Promise<Table> {
  const batches = (): AsyncIterable<RowBatch> => eventRows(text, findings);
  const { rows } = await firstRows(batches(), SURVEYED_EVENTS);
  const mark = rows.some((row) => row[TYPE]) ? "type" : "none";
  const defaults = { time: "time", sequence: "none", mark, eventId: "event_id", decimal: "point" } as const;
  return { name: text.name, format: "QuakeML", unit: "line", header: HEADER, hasHeader: true, defaults, batches };
}

async function* eventRows(text: Text, findings: Findings): AsyncIterable<RowBatch> {
  let batch: RowBatch = { rows: [], lines: [] };
  let event: QuakeEvent | undefined;
  let estimate: Values | undefined;
  let withdrawn = 0;
  const path: string[] = [];
  const pieces = parseXml(text, {
    open(name, { publicID: id }, depth, line) {
      path[depth] = name;
      if (name === "event" && path[depth - 1] === "eventParameters" && !event) {
        event = { values: { id }, origin: [], magnitude: [], line, depth };
      } else if (event && depth === event.depth + 1 && (name === "origin" || name === "magnitude")) {
        estimate = { id };
        if (event[name].length < MOST_ESTIMATES) event[name].push(estimate);
      }
    },
    close(name, value, depth) {
      if (!event) return;
      const level = depth - event.depth - (estimate ? 1 : 0);
      const key = level === 1 ? name : level === 2 ? `${path[depth - 1]}/${name}` : "";
      if (PATHS.has(key)) (estimate ?? event.values)[key] ??= value.trim();
      else if (level === 0 && estimate) estimate = undefined;
      else if (level === 0) {
        batch.rows.push(rowOf(event));
        batch.lines.push(event.line);
        if (event.values.type === "not existing") withdrawn++;
        event = undefined;
      }
    },
  });
  for await (const _ of pieces) {
    yield batch;
    batch = { rows: [], lines: [] };
  }
  if (withdrawn === 0) return;
  findings.warn(
    `The catalogue has withdrawn ${counted(withdrawn, "event")} as "not existing". Pass --where "type!=not existing" to be sure that none is read.`,
  );
}

function rowOf({ values, origin: origins, magnitude: magnitudes }: QuakeEvent): Row | string {
  const origin = preferred(origins, values.preferredOriginID);
  const magnitude = preferred(magnitudes, values.preferredMagnitudeID);
  if (!origin?.["time/value"]) return "the event has no origin with a time";
  const kilometres = origin["depth/value"] ? Number(origin["depth/value"]) / 1000 : Number.NaN;
  return [
    ...[values.id, inUtc(origin["time/value"]), origin["longitude/value"], origin["latitude/value"]],
    ...[Number.isFinite(kilometres) ? kilometres : null, magnitude?.["mag/value"], magnitude?.type, values.type],
    ...[origin.evaluationStatus, values["description/text"]],
  ];
}

/** The estimate that the event prefers, or else the first that was not rejected. */
function preferred(estimates: Values[], id: string | undefined): Values | undefined {
  return (
    estimates.find((estimate) => id !== undefined && estimate.id?.trim() === id) ??
    estimates.find(({ evaluationStatus }) => evaluationStatus !== "rejected") ??
    estimates[0]
  );
}
