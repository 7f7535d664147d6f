/** The memories of the levels, in horizons: the shortest, and each one's ratio to the last. */
const SHORTEST_MEMORY = 0.25;
const MEMORY_RATIO = 4;
export const LEVELS = 6;
/** Bursts are remembered for these numbers of horizons. */
export const BURST_MEMORIES: readonly number[] = [0.15, 1];
/** A step's count beyond this many standard deviations above the level is a burst, and does not raise the level. */
const BURST_DEVIATIONS = 3.5;
/** A step with no events is a closure, and does not lower the level, if it was due this many events and deviations. */
const CLOSURE = { events: 6, deviations: 2.5, mostSteps: 10 };
/** Steps are judged only once this many have shown how much they vary, which is remembered at this rate. */
const LEARNING_STEPS = 8;
const SPREAD_DECAY = 0.98;
/** Added to a step's expected count, so that an event in a quiet step is no endless surprise. */
const LEAST_DUE = 0.3;

/** The rate of events on a calendar's clock over several memories, kept up step by step, with bursts set apart. */
export class RunningRates {
  readonly memories: number[];
  readonly levels: Float64Array = new Float64Array(LEVELS);
  /** Faded counts of the events that were set apart. */
  readonly bursts: Float64Array = new Float64Array(BURST_MEMORIES.length);
  private readonly events = new Float64Array(LEVELS);
  private readonly exposures = new Float64Array(LEVELS);
  private readonly burstDecays: number[];
  private squares = 1;
  private weight = 0.5;
  private steps = 0;
  private closedSteps = 0;

  constructor(horizon: number, step: number) {
    this.memories = Array.from({ length: LEVELS }, (_, level) => horizon * SHORTEST_MEMORY * MEMORY_RATIO ** level);
    this.burstDecays = BURST_MEMORIES.map((memory) => Math.exp(-step / (memory * horizon)));
  }

  /** The variance of a step's count over its mean. */
  get dispersion(): number {
    return this.squares / this.weight;
  }

  add(count: number, exposure: number): void {
    const { memories, levels, events, exposures, bursts } = this;
    const kept = this.steps++ < LEARNING_STEPS ? count : this.ordinaryPart(count, exposure);
    for (let level = LEVELS - 1; level >= 0; level--) {
      const length = exposure / memories[level];
      const decay = Math.exp(-length);
      // A step can be long beside a memory: the first holds all earlier history.
      const share = length > 1e-9 ? (1 - decay) / length : 1;
      events[level] = events[level] * decay + kept * share;
      exposures[level] = exposures[level] * decay + exposure * share;
      // Half an event keeps the longest memory above 0.
      const rate = (events[level] + (level === LEVELS - 1 ? 0.5 : 0)) / exposures[level];
      levels[level] = exposures[level] > 1e-9 * memories[0] ? rate : 0;
    }
    for (let index = 0; index < bursts.length; index++) {
      bursts[index] = bursts[index] * this.burstDecays[index] + Math.max(0, count - kept);
    }
  }

  /** What the levels are to learn from a step. */
  private ordinaryPart(count: number, exposure: number): number {
    const due = (exposure * (this.levels[1] + this.levels[3])) / 2;
    const deviation = Math.sqrt((due + LEAST_DUE) * this.dispersion);
    if (count > 0) this.closedSteps = 0;
    const isClosed = count === 0 && due > Math.max(CLOSURE.events, CLOSURE.deviations * deviation);
    const kept =
      isClosed && this.closedSteps++ < CLOSURE.mostSteps
        ? due
        : Math.min(count, due + BURST_DEVIATIONS * deviation + 1);
    this.squares = SPREAD_DECAY * this.squares + (kept - due) ** 2 / (due + LEAST_DUE);
    this.weight = SPREAD_DECAY * this.weight + due / (due + LEAST_DUE) + 1e-6;
    return kept;
  }
}
