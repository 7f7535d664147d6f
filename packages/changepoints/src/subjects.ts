import { InputError } from "@aftershock/base";
import {
  describeOutage,
  detectResolution,
  type EventLog,
  type EventSequence,
  findOutages,
  joinSpans,
  type Outage,
  spreadTies,
  type TimeSpan,
} from "@aftershock/events";
import type { CalendarTime } from "./calendar-time";
import { closeGaps, type Gaps } from "./gaps";
import { moveSequence, moveSpan } from "./move-times";
import { findDetector } from "./registry";
import type { ResolvedChangePointRequest } from "./request-schema";
import type { Quota } from "./searches/seeded-search";
import { commonSpan } from "./timeline";

/** The sequences of one timeline, and what is asked of it. */
export interface Subject {
  /** Absent where the sequences are trials. */
  sequence?: string;
  /** On the calendar's time if there is one, with the gaps closed. */
  sequences: EventSequence[];
  gaps: Gaps;
  quota: Quota;
}

const MOST_NAMED_OUTAGES = 5;
const LEAST_MISSING_EVENTS = 15;
const USUAL_LEAST_EVENTS = 10;
/** Sequences count as trials where most of them cover this much of their common span. */
const TRIAL_COVER = 0.8;

/** Decides what is searched: one timeline for each sequence, or one for all. Throws `InputError` if nothing can be. */
export function subjectsOf(
  data: EventLog,
  request: ResolvedChangePointRequest,
  calendar?: CalendarTime,
): { subjects: Subject[]; joint: boolean; warnings: string[] } {
  const { start, end } = commonSpan(data.sequences);
  if (start === end) throw new InputError("Nothing can be searched: all events have the same time.");
  const resolution = detectResolution(data);
  const log = spreadTies(data, resolution);
  const recorded = new Map(log.sequences.map((sequence, index) => [sequence, data.sequences[index]]));
  const warnings: string[] = [];
  const sequences = log.sequences.filter(({ times }) => times.length > 0);
  const joint =
    sequences.length > 1 && (request.sequences === "auto" ? areTrials(sequences) : request.sequences === "joint");
  const groups = joint ? [log.sequences] : sequences.map((sequence) => [sequence]);
  const outageWarnings: string[] = [];
  const assessed = groups.map((spread) => {
    const found = findOutages(
      { ...data, sequences: spread.flatMap((sequence) => recorded.get(sequence) ?? []) },
      resolution,
    ).filter((outage) => !calendar || isUnexplained(outage, calendar));
    const place = groups.length > 1 ? `In "${spread[0].id}": ` : "";
    outageWarnings.push(...found.map((outage) => place + describeOutage(outage, data.clock)));
    // A given number of changes is left to the search to place.
    const stretched = <Span extends TimeSpan>(span: Span): Span => (calendar ? moveSpan(span, calendar.stretch) : span);
    const outages = request.count === undefined ? found.map(stretched) : [];
    const gaps = { spans: joinSpans([...(data.unobserved ?? []).map(stretched), ...outages]), outages };
    const group = spread.map((sequence) =>
      closeGaps(calendar ? moveSequence(sequence, calendar.stretch) : sequence, gaps),
    );
    return { group, gaps, ...quotaFor(group, request) };
  });
  warnings.push(...outageWarnings.slice(0, MOST_NAMED_OUTAGES));
  if (data.unobserved?.length)
    warnings.push("The unobserved spans are left out, so rates are those of the observed time.");
  const subjects = assessed
    .filter(({ problem }) => problem === undefined)
    .map(({ group, gaps, quota }) => ({ ...(!joint && { sequence: group[0].id }), sequences: group, gaps, quota }));
  const skipped = assessed.find(({ problem }) => problem !== undefined);
  if (subjects.length === 0)
    throw new InputError(`Nothing can be searched: ${skipped?.problem ?? "there are no events."}`);
  if (skipped) {
    const left = `${groups.length - subjects.length} of ${groups.length} sequences were left out`;
    warnings.push(`${left}. In "${skipped.group[0].id}", ${skipped.problem}`);
  }
  if (joint && request.sequences === "auto") {
    warnings.push(
      `The ${sequences.length} sequences cover the same span, so they were searched jointly, as trials on one clock. ` +
        "To search them one by one, choose separate sequences (--separate).",
    );
  }
  if (subjects.length > 1 && request.count === undefined) {
    warnings.push(`The false-alarm rate holds for each of the ${subjects.length} sequences, not for all together.`);
  }
  return { subjects, joint, warnings };
}

/** Whether a silence is more than nights and holidays. */
function isUnexplained({ start, end, expected }: Outage, { stretch }: CalendarTime): boolean {
  return (expected * (stretch(end) - stretch(start))) / (end - start) > LEAST_MISSING_EVENTS;
}

function areTrials(sequences: EventSequence[]): boolean {
  const { start, end } = commonSpan(sequences);
  const covering = sequences
    .map((sequence) => commonSpan([sequence]))
    .filter((own) => own.end - own.start >= TRIAL_COVER * (end - start));
  return covering.length >= 0.9 * sequences.length;
}

function quotaFor(group: EventSequence[], request: ResolvedChangePointRequest): { quota: Quota; problem?: string } {
  const { count, falseAlarmRate, minEvents, method, options } = request;
  const size = group.reduce((sum, { times }) => sum + times.length, 0);
  const segments = Math.max(count ?? 1, 1) + 1;
  const least = minEvents ?? Math.max(Math.min(Math.floor(size / (3 * segments)), USUAL_LEAST_EVENTS), 2);
  const most = findDetector(method).mostEvents(options);
  const { start, end } = commonSpan(group);
  const quota = { count, falseAlarmRate, least };
  if (size < segments * least) {
    return { quota, problem: `${size} events are too few for ${segments} segments of at least ${least} events.` };
  }
  if (size > most) {
    const limit = `${method} takes at most ${most.toLocaleString("en-US")} events at once`;
    return { quota, problem: `${limit}, and there are ${size.toLocaleString("en-US")}. Use auto, or a shorter span.` };
  }
  return end > start ? { quota } : { quota, problem: "all events have the same time." };
}
