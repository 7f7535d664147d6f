import {
  type CovariateTable,
  countBefore,
  type EventLog,
  observedPieces,
  rowAt,
  scoredSpan,
  type TimeSpan,
} from "@aftershock/events";
import { sum } from "@aftershock/numerics";

/** Some events, and the time in which they could have come. Spans may overlap, as those of several sequences do. */
export interface Observation extends TimeSpan {
  spans: TimeSpan[];
  times: Float64Array[];
}

/** The scored events and time of a log. */
export function observationOf(log: EventLog): Observation {
  const observation: Observation = { start: Infinity, end: -Infinity, spans: [], times: [] };
  for (const sequence of observedPieces(log, false).sequences) {
    const span = scoredSpan(sequence);
    if (!span) continue;
    observation.start = Math.min(observation.start, span.start);
    observation.end = Math.max(observation.end, span.end);
    observation.spans.push(span);
    observation.times.push(sequence.times.subarray(span.first));
  }
  return observation;
}

/** An observation cut into consecutive cells, in each of which the covariates stay the same. */
export interface Cells {
  /** [cells + 1] */
  edges: Float64Array;
  /** The table's row in each cell, or -1. */
  rows: Int32Array;
  /** The observed time in each, over all sequences, and in all. */
  exposures: Float64Array;
  total: number;
  counts: Float64Array;
}

/** A table of a few long rows is cut finer, so that the scatter of the counts within them can be seen. */
const FEW_ROWS = 40;
const FINER_CELLS = 200;

export function cutCells(table: CovariateTable, observation: Observation, cuts: number[] = []): Cells {
  const { start, end, spans, times } = observation;
  const within = (time: number): boolean => time > start && time < end;
  const changes = [...table.starts, table.end].filter(within);
  const grid = changes.length < FEW_ROWS && cuts.length < FEW_ROWS ? FINER_CELLS : 0;
  const finer = Array.from({ length: grid }, (_, cell) => start + ((end - start) * cell) / grid);
  const edges = Float64Array.from(new Set([start, end, ...changes, ...[...cuts, ...finer].filter(within)])).sort();
  const size = Math.max(0, edges.length - 1);

  const exposures = new Float64Array(size);
  /** How many more spans cover each cell wholly than the cell before. */
  const opening = new Float64Array(size + 1);
  for (const span of spans) {
    const first = cellAt(edges, span.start);
    const last = cellAt(edges, span.end);
    opening[first]++;
    opening[last + 1]--;
    exposures[first] -= span.start - edges[first];
    exposures[last] -= edges[last + 1] - span.end;
  }
  for (let cell = 0, open = 0; cell < size; cell++) {
    open += opening[cell];
    exposures[cell] = Math.max(0, exposures[cell] + open * (edges[cell + 1] - edges[cell]));
  }
  const counts = new Float64Array(size);
  for (const own of times) for (const time of own) counts[cellAt(edges, time)]++;
  const rows = Int32Array.from(edges.subarray(0, size), (edge) => rowAt(table, edge));
  return { edges, rows, exposures, total: sum(exposures), counts };
}

export function cellAt(edges: Float64Array, time: number): number {
  return Math.max(0, Math.min(countBefore(edges, time, true) - 1, edges.length - 2));
}
