import type { Clock, EventSequence } from "@aftershock/events";
import type { Stages, StageWaits } from "@aftershock/process";
import { advanceState, type CaseState, FEATURE, stateAfter } from "./case-state";
import { pick, type Uniforms } from "./even-draws";
import { leafOf } from "./tree";
import { bandOf, groupOf } from "./waiting-leaves";
import { WorkingWeek } from "./working-week";

/** A simulated case is stopped at this many further events. */
export const MOST_CASE_EVENTS = 2000;

/** The rest of one simulated case. */
export interface CaseFuture {
  /** From the time at which it was asked to its last event, or 0 if it has none. */
  duration: number;
  events: number;
  lastMark: number;
  /** False if it was stopped first, at the horizon or at the cap on events. */
  hasEnded: boolean;
}

export interface FutureSettings {
  /** How long nothing has happened since the last event. */
  elapsed: number;
  horizon?: number;
  /** Multiplies the rate of every event. */
  speed?: number;
}

/** The chance that a case is still open, from its chance of ending and the compensator of the silence since. */
export function chanceOpen(ending: number, compensator: number): number {
  if (ending === 0) return 1;
  const waiting = (1 - ending) * Math.exp(-compensator);
  return waiting / (waiting + ending);
}

/** Answers questions of fitted stages. */
export class Course {
  readonly week: WorkingWeek;
  private readonly canClose: boolean[];
  private readonly marksOfKind: number[][] = [];

  constructor(
    readonly stages: Stages,
    clock: Clock,
  ) {
    const { closing, kinds } = stages;
    this.week = new WorkingWeek(clock, stages.week);
    this.canClose = kinds.map((_, mark) => closing.length === 0 || closing.includes(mark));
    for (const [mark, kind] of kinds.entries()) {
      this.marksOfKind[kind] ??= [];
      this.marksOfKind[kind].push(mark);
    }
  }

  stateOf(sequence: EventSequence, seen = sequence.times.length): CaseState {
    return stateAfter(sequence, seen, this.stages.kinds);
  }

  /** The chance that the event which led to this state was the case's last. */
  chanceOfEnding(state: CaseState): number {
    return this.canClose[state[FEATURE.mark]] ? leafOf(this.stages.ending, state) : 0;
  }

  /** −log of the chance that an open case is silent for `wait`. */
  compensator(state: CaseState, wait: number): number {
    return this.hazardOver(leafOf(this.stages.waiting, state), this.week.workIn(state[FEATURE.time], wait));
  }

  chanceOpenAfter(state: CaseState, silence: number): number {
    const ending = this.chanceOfEnding(state);
    return ending === 0 ? 1 : chanceOpen(ending, this.compensator(state, silence));
  }

  /** The log density of the wait for an open case's next event, whatever its mark. */
  logDensity(state: CaseState, wait: number): number {
    const time = state[FEATURE.time];
    const waits = leafOf(this.stages.waiting, state);
    const work = this.week.workIn(time, wait);
    const rate = waits.hazards[bandOf(this.stages.bands, work)] * this.week.paceAt(time + wait);
    return Math.log(rate) - this.hazardOver(waits, work);
  }

  /** Simulates the rest of a case that is known to be open. `state` is moved on in place. */
  drawFuture(state: CaseState, settings: FutureSettings, random: Uniforms): CaseFuture {
    const { bands, kinds, waiting, openings } = this.stages;
    const { elapsed, horizon = Infinity, speed = 1 } = settings;
    const future = { duration: 0, events: 0, lastMark: state[FEATURE.mark], hasEnded: false };
    while (!future.hasEnded && future.events < MOST_CASE_EVENTS) {
      const quiet = future.events === 0 ? elapsed : 0;
      let wait = quiet;
      if (state[FEATURE.events] === 0) {
        future.lastMark = pick(openings, random.uniform());
      } else {
        const time = state[FEATURE.time];
        const waits = leafOf(waiting, state);
        const target = -Math.log1p(-random.uniform());
        const work = this.workToReach(waits, quiet > 0 ? this.week.workIn(time, quiet) : 0, target / speed);
        wait = Math.max(quiet, this.week.waitFor(time, work));
        if (future.duration + wait - quiet > horizon) break;
        future.lastMark = this.drawMark(waits.shares[groupOf(bands, bandOf(bands, work))], random);
      }
      future.duration += wait - quiet;
      future.events++;
      advanceState(state, wait, future.lastMark, kinds);
      future.hasEnded = random.uniform() < this.chanceOfEnding(state);
    }
    return future;
  }

  /** The wait for an open case's next event. */
  drawWait(state: CaseState, random: Uniforms): number {
    const work = this.workToReach(leafOf(this.stages.waiting, state), 0, -Math.log1p(-random.uniform()));
    return this.week.waitFor(state[FEATURE.time], work);
  }

  private drawMark(shares: number[], random: Uniforms): number {
    const marks = this.marksOfKind[pick(shares, random.uniform())];
    if (marks.length === 1) return marks[0];
    const counts = marks.map((mark) => this.stages.markCounts[mark]);
    return marks[pick(counts, random.uniform())];
  }

  private hazardOver({ hazards }: StageWaits, work: number): number {
    const { bands } = this.stages;
    let total = 0;
    for (let band = 0; band < bands.length && bands[band] < work; band++) {
      total += hazards[band] * ((band + 1 < bands.length ? Math.min(work, bands[band + 1]) : work) - bands[band]);
    }
    return total;
  }

  /** The working time at which the hazard, added up from `start` on, reaches `target`. */
  private workToReach({ hazards }: StageWaits, start: number, target: number): number {
    const { bands } = this.stages;
    let work = start;
    let rest = target;
    let band = start > 0 ? bandOf(bands, start) : 0;
    for (; band + 1 < bands.length; band++) {
      const whole = hazards[band] * (bands[band + 1] - work);
      if (whole >= rest) break;
      rest -= whole;
      work = bands[band + 1];
    }
    return work + rest / hazards[band];
  }
}
