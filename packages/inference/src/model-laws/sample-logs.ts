import { Random } from "@aftershock/base";
import { type DataSplits, type EventLog, type EventSequence, shareCovariates } from "@aftershock/events";

/** Bursty sequences whose marks, positions and magnitudes depend on the event before. No model made them. */
export function burstyLog(sequences: number, length: number, seed = 1): EventLog {
  const random = new Random(seed);
  const draw = (id: number): EventSequence => {
    const count = Math.max(2, length - (id % 4) * 3);
    const [times, x, y] = [0, 1, 2].map(() => new Float64Array(count));
    const marks = new Int32Array(count);
    for (let event = 1; event < count; event++) {
      const isBurst = random.uniform() < (marks[event - 1] === 0 ? 0.3 : 0.7);
      times[event] = times[event - 1] + random.exponential() * (isBurst ? 0.2 : 2);
      marks[event] = random.categorical(isBurst ? [1, 3, 1] : [4, 1, 1]);
      for (const axis of [x, y]) axis[event] = isBurst ? axis[event - 1] + 0.1 * random.normal() : random.normal();
    }
    return {
      id: String(id),
      times,
      marks,
      positions: [x, y],
      magnitudes: times.map(() => 3 + random.exponential() / 2.3),
    };
  };
  return {
    sequences: Array.from({ length: sequences }, (_, id) => draw(id)),
    marks: ["a", "b", "c"],
    clock: { kind: "number" },
    space: { kind: "euclidean", dimensions: 2 },
  };
}

/** The same events with covariates, an attribute of each event and one of each case. Some values are missing. */
export function withInputs(log: EventLog): EventLog {
  const random = new Random(2);
  const starts = Float64Array.from({ length: 12 }, (_, row) => 3 * row);
  const columns = [
    { name: "price", values: starts.map(() => random.normal()) },
    { name: "sky", values: Array.from(starts, (_, row) => ["sun", "rain", "sun", ""][row % 4]) },
  ];
  const described = mapSequences(log, (sequence, index) => {
    const sizes = sequence.times.map((_, event) => (event % 5 === 4 ? Number.NaN : random.exponential()));
    const teams = Array.from(sequence.times, (_, event) => (event % 2 === 0 ? `team ${index % 2}` : ""));
    return {
      ...sequence,
      attributes: [
        { name: "size", values: sizes },
        { name: "team", values: teams },
      ],
    };
  });
  return shareCovariates({ ...described, covariates: { name: "covariates", starts, end: 36, columns } });
}

export function mapSequences(
  log: EventLog,
  change: (sequence: EventSequence, index: number) => EventSequence,
): EventLog {
  return { ...log, sequences: log.sequences.map(change) };
}

export function mapTimes(log: EventLog, change: (time: number, event: number) => number): EventLog {
  const mapped = mapSequences(log, (sequence) => ({ ...sequence, times: sequence.times.map(change) }));
  const table = log.covariates;
  if (!table) return mapped;
  const covariates = { ...table, starts: table.starts.map(change), end: change(table.end, table.starts.length * 2) };
  return shareCovariates({ ...mapped, covariates });
}

/** The last three sequences for the test and the two before for validation. */
export function splitInOrder(log: EventLog): Required<DataSplits> {
  const part = (start: number, end?: number): EventLog => ({ ...log, sequences: log.sequences.slice(start, end) });
  return { train: part(0, -5), validation: part(-5, -3), test: part(-3) };
}

/** The paths to all the numbers within `value` that are NaN or infinite. */
export function nonFiniteNumbers(value: unknown, path = ""): string[] {
  if (typeof value === "number") return Number.isFinite(value) ? [] : [path];
  if (typeof value !== "object" || value === null) return [];
  return Object.entries(value).flatMap(([key, inner]) => nonFiniteNumbers(inner, `${path}.${key}`));
}
