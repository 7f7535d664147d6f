import { type JobControl, pacer } from "@aftershock/base";
import type { EventLog } from "@aftershock/events";
import { type Holidays, holidaysOf } from "@aftershock/process/calendar";
import { type CalendarTime, findCalendarTime } from "./calendar-time";
import type { Search } from "./detectors/detector";
import { describeAroundGaps } from "./gaps";
import { moveDescription } from "./move-times";
import { findDetector } from "./registry";
import { resolveChangePointRequest } from "./request";
import { type ChangePointRequest, MOST_CHANGES, type ResolvedChangePointRequest } from "./request-schema";
import type { ChangePointResult } from "./results";
import { type Subject, subjectsOf } from "./subjects";
import { toTimeline } from "./timeline";

/** A share of a search's work, as a range of its tasks counted over all timelines. */
export interface SearchPart {
  from: number;
  to: number;
}

const MOST_PARTS = 32;
const MOST_CURVES = 12;
/** Past this branching ratio, Poisson segments take bursts for changes. */
const BURSTY = 0.25;

/** Finds when the process changed. Throws `InputError` for a bad request, or data too short to search. */
export async function findChangePoints(
  log: EventLog,
  request: ChangePointRequest = {},
  control: JobControl = {},
): Promise<ChangePointResult> {
  const search = await ChangePointSearch.of(log, request);
  return search.combine([await search.run({ from: 0, to: search.tasks }, control)]);
}

/** A search in parts that may run on different machines. The result is that of `findChangePoints`. */
export class ChangePointSearch {
  readonly tasks: number;
  /** One for each sequence that is searched alone, or one for all. */
  readonly timelines: number;
  private readonly request: ResolvedChangePointRequest;
  private readonly plan: ReturnType<typeof subjectsOf>;
  private readonly tasksEach: number;
  private readonly calendar?: CalendarTime;

  static async of(log: EventLog, request: ChangePointRequest): Promise<ChangePointSearch> {
    return new ChangePointSearch(log, request, await holidaysOf(log.clock));
  }

  constructor(
    private readonly log: EventLog,
    request: ChangePointRequest,
    holidays?: Holidays,
  ) {
    this.request = resolveChangePointRequest(request);
    this.calendar = this.request.calendar === "off" ? undefined : findCalendarTime(log, holidays);
    this.plan = subjectsOf(log, this.request, this.calendar);
    this.tasksEach = findDetector(this.request.method).tasks(this.request.options);
    this.timelines = this.plan.subjects.length;
    this.tasks = this.tasksEach * this.timelines;
  }

  parts(): SearchPart[] {
    const count = Math.min(this.tasks, MOST_PARTS);
    const edge = (part: number): number => Math.round((part * this.tasks) / count);
    return Array.from({ length: count }, (_, part) => ({ from: edge(part), to: edge(part + 1) }));
  }

  /** The outcomes of a part's tasks, as plain JSON. */
  async run({ from, to }: SearchPart, control: JobControl = {}): Promise<unknown[]> {
    const detector = findDetector(this.request.method);
    const pace = pacer(control.signal);
    const outcomes: unknown[] = [];
    let runTask: ((task: number) => Promise<unknown>) | undefined;
    for (let task = from; task < to; task++) {
      control.onProgress?.(task - from, to - from);
      await pace();
      if (!runTask || task % this.tasksEach === 0) {
        runTask = await detector.prepare(this.searchOf(this.plan.subjects[Math.floor(task / this.tasksEach)], pace));
      }
      outcomes.push(await runTask(task % this.tasksEach));
    }
    control.onProgress?.(to - from, to - from);
    return outcomes;
  }

  /** Takes the outcomes of all the parts, in order. */
  combine(parts: unknown[][]): ChangePointResult {
    const { method, count, falseAlarmRate } = this.request;
    const detector = findDetector(method);
    const outcomes = parts.flat();
    const warnings = new Set(this.plan.warnings);
    const found = this.plan.subjects.map((subject, at) => {
      const search = this.searchOf(subject, async () => {});
      const own = outcomes.slice(at * this.tasksEach, (at + 1) * this.tasksEach);
      const detection = detector.combine(own, search);
      const stretched = describeAroundGaps(search, this.log.marks.length, detection, subject.gaps);
      const description = this.calendar ? moveDescription(stretched, this.calendar.restore) : stretched;
      const { length } = detection.changes;
      if (count !== undefined && length < count) warnings.add(`There was room for fewer than ${count} changes.`);
      if (count === undefined && length >= MOST_CHANGES)
        warnings.add(`Only the ${MOST_CHANGES} strongest changes are kept.`);
      if (!detector.choosesFamily && detection.family === "poisson" && description.branchingRatio > BURSTY) {
        warnings.add("These events come in bursts, which Poisson segments take for changes. Use auto or hawkes.");
      } else if (detection.threshold !== undefined && length > 0 && description.branchingRatio > BURSTY) {
        warnings.add(`These events come in bursts, which ${method} often takes for changes. Use auto or hawkes.`);
      }
      const named = <Part>(part: Part): Part => (this.plan.joint ? part : { sequence: subject.sequence, ...part });
      return {
        changePoints: description.changePoints.map(named),
        segments: description.segments.map(named),
        curves: at < MOST_CURVES ? [named(description.curves)] : [],
      };
    });
    return {
      method,
      joint: this.plan.joint,
      ...(count === undefined && { falseAlarmRate }),
      ...(this.calendar && { cycles: this.calendar.cycles }),
      marks: this.log.marks,
      changePoints: found.flatMap(({ changePoints }) => changePoints),
      segments: found.flatMap(({ segments }) => segments),
      curves: found.flatMap(({ curves }) => curves),
      warnings: [...warnings],
    };
  }

  private searchOf({ sequences, quota }: Subject, pace: () => Promise<void>): Search<Record<string, unknown>> {
    const { options, seed } = this.request;
    return { timeline: toTimeline(sequences, this.log.marks.length), quota, options, seed, pace };
  }
}
