import { Random } from "@aftershock/base";
import { countAtMost, mean, quantileOfSorted, sum } from "@aftershock/numerics";
import type { Ends, Model } from "@aftershock/process";
import type { History } from "../prediction/histories";
import type { CaseOutlook, Spread } from "../prediction/results";
import { type FutureSource, futuresOfModel, futuresOfStages } from "./futures";
import { Course, MOST_CASE_EVENTS } from "./stages/course";

/** How many futures are simulated for a case that is surely open. */
const FUTURES = 1500;
const FEWEST_FUTURES = 20;

/** Works out how cases will end, from simulated futures. Every case has the same random numbers, alone or among others. */
export class Outlooks {
  /** How many cases had futures that were stopped at the cap on events. */
  private capped = 0;

  constructor(
    private readonly source: FutureSource,
    private readonly marks: string[],
    private readonly levels: number[],
  ) {}

  static ofModel(model: Model, { stages, remainingTimeFrom }: Ends, levels: number[]): Outlooks {
    const source =
      remainingTimeFrom === "model" ? futuresOfModel(model) : futuresOfStages(new Course(stages, model.clock));
    return new Outlooks(source, model.marks, levels);
  }

  get warnings(): string[] {
    if (this.capped === 0) return [];
    return [
      `For ${this.capped.toLocaleString("en-US")} of the cases, some simulated futures had not ended after ` +
        `${MOST_CASE_EVENTS.toLocaleString("en-US")} events, so their remaining times are lower bounds.`,
    ];
  }

  /** `open` is the chance that the case has not ended. With the rest of the chance, nothing of it remains. */
  of(history: History, open: number, deadline?: number): CaseOutlook {
    const futures = this.source(history, Math.max(FEWEST_FUTURES, Math.ceil(open * FUTURES)), new Random(0));
    if (open > 0.01 && futures.some(({ hasEnded }) => !hasEnded)) this.capped++;
    const durations = Float64Array.from(futures, ({ duration }) => duration).sort();
    const events = Float64Array.from(futures, (future) => future.events).sort();
    const lastMarks = new Float64Array(this.marks.length);
    for (const { lastMark } of futures) if (lastMark >= 0) lastMarks[lastMark] += open / futures.length;
    if (open < 1) lastMarks[history.events.marks[history.events.marks.length - 1]] += 1 - open;
    const total = sum(lastMarks);
    return {
      probabilityOfEnd: 1 - open,
      remainingTime: this.spreadOf(durations, open, quantileOfSorted),
      remainingEvents: this.spreadOf(events, open, (sorted, level) => sorted[Math.ceil(level * sorted.length) - 1]),
      ...(deadline !== undefined && {
        probabilityOfEndByDeadline: 1 - open * (1 - countAtMost(durations, deadline) / durations.length),
      }),
      lastMarks: this.marks
        .map((mark, index) => ({ mark, probability: lastMarks[index] / total }))
        .filter(({ probability }) => probability > 1e-6)
        .sort((a, b) => b.probability - a.probability),
    };
  }

  private spreadOf(sorted: Float64Array, open: number, at: (sorted: Float64Array, level: number) => number): Spread {
    const quantileAt = (level: number): number => (level > 1 - open ? at(sorted, (level - (1 - open)) / open) : 0);
    return {
      mean: open * mean(sorted),
      quantiles: Object.fromEntries(this.levels.map((level) => [level, quantileAt(level)])),
    };
  }
}
