import { csvLine } from "@aftershock/base";
import { type Clock, type EventLog, formatTime, scoredSpan } from "@aftershock/events";
import type { Model, ScoredBlock, ScoredEvents } from "@aftershock/process";
import { keptEvents, withoutOpening } from "@aftershock/process";

/** The scores of each scored event, as columns. Log-likelihoods are in nats. */
export interface EventScores {
  clock: Clock;
  sequence: string[];
  /** The event's place in its sequence, from 0. */
  index: Int32Array;
  /** As it was recorded, before ties were spread. */
  time: Float64Array;
  mark: string[];
  /** Time + mark, + space for a model of positions. Its mean is the evaluation's. */
  logLikelihood: Float64Array;
  timeLogLikelihood: Float64Array;
  markLogLikelihood: Float64Array;
  spaceLogLikelihood?: Float64Array;
  /** The part of `timeLogLikelihood` that is for the quiet end of a window after this event. */
  quietLogLikelihood: Float64Array;
  /** The compensator over the wait: a unit exponential under a true model. */
  rescaledGap: Float64Array;
  /** From the event before, in the model's unit of time. */
  wait: Float64Array;
  expectedWait: Float64Array;
  /** The mark with the highest probability of coming next. */
  predictedMark: string[];
}

type Identities = Pick<EventScores, "clock" | "sequence" | "index" | "time" | "mark">;
export type ScoreColumns = Omit<EventScores, keyof Identities>;

/** Gathers the scores of each event while an evaluation sums them. */
export class EventRecorder {
  readonly columns: ScoreColumns;

  constructor(
    private readonly model: Model,
    { count }: ScoredEvents,
  ) {
    const column = (): Float64Array => new Float64Array(count);
    this.columns = {
      logLikelihood: column(),
      timeLogLikelihood: column(),
      markLogLikelihood: column(),
      quietLogLikelihood: column(),
      rescaledGap: column(),
      wait: column(),
      expectedWait: column(),
      predictedMark: new Array<string>(count),
    };
  }

  addLikelihood(block: ScoredBlock): void {
    const { columns } = this;
    if (block.spaceLogLikelihoods) columns.spaceLogLikelihood ??= new Float64Array(columns.wait.length);
    block.numbers.forEach((number, event) => {
      const time = block.logTotalIntensities[event] - block.compensators[event];
      const space = block.spaceLogLikelihoods?.[event] ?? 0;
      columns.timeLogLikelihood[number] += time;
      columns.markLogLikelihood[number] = block.markLogLikelihoods[event];
      if (columns.spaceLogLikelihood) columns.spaceLogLikelihood[number] = space;
      columns.logLikelihood[number] += time + block.markLogLikelihoods[event] + space;
      columns.rescaledGap[number] = block.compensators[event];
      columns.wait[number] = block.at.waits[event];
    });
    for (const { next, compensator } of block.quiet) {
      for (const column of [columns.quietLogLikelihood, columns.timeLogLikelihood, columns.logLikelihood]) {
        column[Math.max(0, next - 1)] -= compensator;
      }
    }
  }

  addPrediction(number: number, expectedWait: number, mark: number): void {
    this.columns.expectedWait[number] = expectedWait;
    this.columns.predictedMark[number] = this.model.marks[mark];
  }
}

/** Which events of `data` an evaluation scores, in its order. `prepared` is what `prepareLog` made of them. */
export function identifyEvents(model: Model, data: EventLog, prepared: EventLog): Identities {
  const sequence: string[] = [];
  const index: number[] = [];
  const time: number[] = [];
  const mark: string[] = [];
  for (const [place, given] of data.sequences.entries()) {
    const { times } = prepared.sequences[place];
    const kept = times.length < given.times.length ? keptEvents(model, data, given) : undefined;
    const observed = model.ends ? withoutOpening(prepared.sequences[place]) : prepared.sequences[place];
    for (let event = scoredSpan(observed)?.first ?? times.length; event < times.length; event++) {
      const own = kept ? kept[event] : event;
      sequence.push(given.id);
      index.push(own);
      time.push(given.times[own]);
      mark.push(data.marks[given.marks[own]]);
    }
  }
  return { clock: data.clock, sequence, index: Int32Array.from(index), time: Float64Array.from(time), mark };
}

/** The lines of a CSV file with a row for each event, which `readEventScores` reads back. */
export function* eventScoresCsv(scores: EventScores): Generator<string> {
  const columns = Object.entries({
    log_likelihood: scores.logLikelihood,
    time_log_likelihood: scores.timeLogLikelihood,
    mark_log_likelihood: scores.markLogLikelihood,
    space_log_likelihood: scores.spaceLogLikelihood,
    quiet_log_likelihood: scores.quietLogLikelihood,
    rescaled_gap: scores.rescaledGap,
    wait: scores.wait,
    expected_wait: scores.expectedWait,
    predicted_mark: scores.predictedMark,
  }).filter(([, values]) => values !== undefined);
  yield csvLine(["sequence", "index", "time", "mark", ...columns.map(([name]) => name)]);
  for (const [row, sequence] of scores.sequence.entries()) {
    const event = [sequence, scores.index[row], formatTime(scores.time[row], scores.clock), scores.mark[row]];
    yield csvLine([...event, ...columns.map(([, values]) => values?.[row])]);
  }
}
