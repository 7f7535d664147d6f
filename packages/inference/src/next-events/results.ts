/** One event of the best single guess at what comes next. */
export interface GuessedEvent<Time = number> {
  /** The median of its time. */
  time: Time;
  mark: string;
  /** The chance that the event in this place has that mark. */
  markProbability: number;
  /** The ends of its time's 90% interval. There is no upper end where it may well never come. */
  earliest: Time;
  latest: Time | null;
  /** The chance that the sequence has this many more events at all. */
  probability: number;
}

export interface NextEventsForecast<Time = number> {
  /** Shorter than was asked for, if the sequence will most likely have ended by then. */
  next: GuessedEvent<Time>[];
  /** Sampled paths of as many events as were asked for. */
  nextPaths: { times: Time[]; marks: string[]; positions?: number[][]; magnitudes?: number[] }[];
}

export function formatNextEvents<Time>(
  { next, nextPaths }: NextEventsForecast,
  format: (time: number) => Time,
): NextEventsForecast<Time> {
  return {
    next: next.map((event) => ({
      ...event,
      time: format(event.time),
      earliest: format(event.earliest),
      latest: event.latest === null ? null : format(event.latest),
    })),
    nextPaths: nextPaths.map((path) => ({ ...path, times: path.times.map(format) })),
  };
}

/** Forecasts with their next events. Where the horizon was only chosen, their `paths` are those of that many events. */
export function withNextEvents<Time, Counted extends { forecasts: object[] }>(
  counted: Counted,
  nextEvents: NextEventsForecast<Time>[],
  { events, horizon }: { events?: number; horizon?: number },
): Counted {
  const isHorizonChosen = horizon === undefined;
  const forecasts = counted.forecasts.map((forecast, index) => ({
    ...forecast,
    ...nextEvents[index],
    ...(isHorizonChosen && { paths: nextEvents[index].nextPaths }),
  }));
  return { ...counted, events, isHorizonChosen, forecasts };
}
