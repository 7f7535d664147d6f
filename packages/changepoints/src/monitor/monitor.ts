import { InputError, type JobControl, pacer, parseOptions } from "@aftershock/base";
import { type EventLog, formatTime, UNIT_MILLISECONDS } from "@aftershock/events";
import { z } from "zod";
import { type Alarm, alarmsOf } from "./alarms";
import type { Baseline } from "./baseline";
import { Feed } from "./feed";
import { baselineWarnings, describeBaseline, TOO_FEW_EVENTS } from "./notes";
import { addExpected, periodsOf, type WatchedPeriod } from "./periods";
import { Watch } from "./watch";

const monitorRequest = z.strictObject({
  from: z.number().optional(),
  until: z.number().optional(),
  falseAlarmsPerYear: z.number().min(0.001).max(365).default(1),
});

/**
 * Times are numbers on the data's clock. By default the watch runs from two weeks after the first event, or from the
 * 200th where times are plain numbers, to the end of the data.
 */
export type MonitorRequest = z.input<typeof monitorRequest>;

export interface Monitoring {
  /** The span that was watched. */
  from: number;
  to: number;
  falseAlarmsPerYear: number;
  /** The oldest first. Later events never change one. */
  alarms: Alarm[];
  /** For each alarm: when it was over, if it is, and whether that was by becoming the new normal. */
  endings: { until?: number; settled: boolean }[];
  periods: WatchedPeriod[];
  notes: string[];
  warnings: string[];
}

const DEFAULT_PAST = { days: 14, events: 200 };

/**
 * The alarms that a monitor would have raised on a log, whose sequences count together: surges, drops and changes in
 * the mix of marks. Throws `InputError` for a bad request, or too few events to learn from.
 */
export async function monitor(
  log: EventLog,
  request: MonitorRequest = {},
  control: JobControl = {},
): Promise<Monitoring> {
  const { falseAlarmsPerYear, ...span } = parseOptions(monitorRequest, request, "a monitor");
  const feed = await Feed.of(log);
  const shown = (time: number): number | string => formatTime(time, log.clock);
  const tooFew = new InputError(`${TOO_FEW_EVENTS}, and these data do not have that many before the watch ends.`);
  if (feed.times.length === 0) throw tooFew;
  const to = span.until ?? feed.end;
  const wanted = span.from ?? defaultStart(feed, to);
  if (wanted > to) {
    const limit = span.until === undefined ? "the data end" : "it is to end";
    throw new InputError(`The watch would start at ${shown(wanted)}, but ${limit} at ${shown(to)}. Start it earlier.`);
  }

  const warnings = new Set<string>();
  let from = wanted;
  let periods: WatchedPeriod[] | undefined;
  const retire = (baseline: Baseline, until: number): void => {
    const { fittedAt, clock } = baseline.layout;
    if (!periods) from = Math.max(wanted, fittedAt);
    periods ??= periodsOf(feed, from, to, clock.step);
    if (until < from) return;
    addExpected(periods, baseline, fittedAt, until);
    for (const warning of baselineWarnings(baseline)) {
      // A length that is measured afresh by each baseline is said once.
      if (![...warnings].some((said) => said.slice(0, 40) === warning.slice(0, 40))) warnings.add(warning);
    }
  };
  const watch = new Watch(feed, { from: wanted, falseAlarmsPerYear }, undefined, retire);
  const pace = pacer(control.signal);
  while (watch.step({ events: to, silence: to })) {
    control.onProgress?.(Math.max(0, (watch.state.fittedAt ?? wanted) - wanted), to - wanted);
    await pace();
  }
  const { baseline } = watch;
  if (!baseline) throw tooFew;
  retire(baseline, to);
  if (from > wanted && span.from !== undefined)
    warnings.add(`${TOO_FEW_EVENTS}, so the watch starts at ${shown(from)}.`);
  const courses = alarmsOf(watch.state.episodes, from);
  return {
    from,
    to,
    falseAlarmsPerYear,
    alarms: courses.map(({ alarm }) => alarm),
    endings: courses.map(({ until, settled }) => ({ ...(until !== undefined && { until }), settled })),
    periods: periods ?? [],
    notes: describeBaseline(baseline),
    warnings: [...warnings],
  };
}

function defaultStart({ clock, start, times }: Feed, to: number): number {
  const day = clock.kind === "date" ? UNIT_MILLISECONDS.day / UNIT_MILLISECONDS[clock.unit] : Infinity;
  const starts = [start + DEFAULT_PAST.days * day, times[DEFAULT_PAST.events], start];
  return starts.find((time) => time <= to) ?? start;
}
