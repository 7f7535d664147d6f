import { checkNumber, checkWholeNumber, InputError } from "@aftershock/base";
import { countBefore, type EventLog } from "@aftershock/events";
import { sum } from "@aftershock/numerics";
import type { Model } from "@aftershock/process";
import { checkTimeUnit, prepareLog } from "@aftershock/process";
import { findSequences, remembered } from "./histories";
import type { IntensityCurve, IntensityRequest } from "./results";

const MOST_POINTS = 10_000;
const MOST_VALUES = 500_000;
const MOST_EVENTS = 2000;

/** A time, and how many events the history holds there. */
interface Point {
  time: number;
  seen: number;
}

/** The model's intensity along a stretch of one sequence, each point given only the events before it. */
export function intensityCurve(model: Model, data: EventLog, request: IntensityRequest = {}): IntensityCurve {
  checkNumber("The start of the stretch", request.from);
  checkNumber("The end of the stretch", request.to);
  checkWholeNumber("The number of points", request.points, 2, MOST_POINTS);
  checkTimeUnit(model, data);
  const places = findSequences(data, request.sequence === undefined ? undefined : [request.sequence]);
  const whole = data.sequences[places.find((place) => data.sequences[place].times.length > 0) ?? places[0]];
  const earliest = Math.min(whole.window?.start ?? Infinity, whole.times[0] ?? Infinity);
  if (earliest === Infinity) throw new InputError(`Sequence "${whole.id}" has no events and no window to draw.`);
  const latest = whole.window?.end ?? whole.times.at(-1) ?? earliest;
  const from = Math.max(request.from ?? earliest, earliest);
  const to = request.to ?? (latest > from ? latest : from + model.meanGap);
  if (to <= from) throw new InputError("The stretch must end after it starts, and after the sequence does.");

  const part = remembered(model, whole, countBefore(whole.times, from, true), countBefore(whole.times, to, true));
  const [sequence] = prepareLog(model, { ...data, sequences: [part] }, true).log.sequences;
  const opening = sequence.window?.start;
  const width = model.marks.length;
  const count = Math.max(2, Math.min(request.points ?? 1000, Math.floor(MOST_VALUES / width)));
  const points = choosePoints(sequence.times, from, to, count).filter(({ seen }) => seen > 0 || opening !== undefined);

  const rates = new Float64Array(points.length * width);
  for (const { seen, law } of points.length > 0 ? model.process.read([sequence], [points[0].seen]) : []) {
    const rowOf = new Map(Array.from(seen, (length, row) => [length, row]));
    const own = [...points.keys()].filter((point) => rowOf.has(points[point].seen));
    if (own.length === 0) continue;
    const waitOf = ({ time, seen }: Point): number => time - (sequence.times[seen - 1] ?? opening);
    const values = law.intensity({
      rows: Int32Array.from(own, (point) => rowOf.get(points[point].seen) ?? 0),
      waits: Float64Array.from(own, (point) => Math.max(waitOf(points[point]), 1e-6 * model.meanGap)),
    });
    own.forEach((point, query) => {
      rates.set(values.subarray(query * width, (query + 1) * width), point * width);
    });
  }
  const finite = rates.map((rate) => Math.min(rate, 1e30));

  const first = part.times.findIndex((time) => time >= from);
  const eventCount = first < 0 ? 0 : part.times.length - first;
  const shown = Math.min(eventCount, MOST_EVENTS);
  return {
    clock: data.clock,
    sequence: whole.id,
    marks: model.marks,
    from,
    to,
    times: points.map(({ time }) => time),
    total: points.map((_, point) => sum(finite, point * width, (point + 1) * width)),
    byMark: model.marks.map((_, mark) => points.map((__, point) => finite[point * width + mark])),
    events: Array.from({ length: shown }, (_, index) => {
      const event = first + Math.floor((index * eventCount) / shown);
      return { time: part.times[event], mark: data.marks[part.marks[event]] };
    }),
    eventCount,
  };
}

/** An even grid and, where there is room, both sides of each event, since the intensity jumps there. */
export function choosePoints(times: Float64Array, from: number, to: number, count: number): Point[] {
  const first = countBefore(times, from, true);
  const end = countBefore(times, to, true);
  const jumps = end - first <= count / 3 ? end - first : 0;
  const steps = Math.max(1, count - 2 * jumps - 1);
  const points = Array.from({ length: steps + 1 }, (_, step) => {
    const time = step === steps ? to : from + ((to - from) * step) / steps;
    return { time, seen: countBefore(times, time, true) };
  });
  for (let event = first; event < first + jumps; event++) {
    points.push({ time: times[event], seen: event }, { time: times[event], seen: event + 1 });
  }
  return points.sort((a, b) => a.time - b.time || a.seen - b.seen);
}
