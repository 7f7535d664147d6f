import { formatTime } from "@aftershock/events";
import type { Cases } from "./results";

export type DatedCases = Cases<number | string>;

/** The same result with its times as `formatTime` gives them: ISO 8601 for dates. Lengths stay in the clock's unit. */
export function datedCases({ cases, desk, ...rest }: Cases): DatedCases {
  const dated = (time: number): number | string => formatTime(time, rest.clock);
  const span = <Span extends { from: number; to: number }>({ from, to, ...others }: Span) => ({
    from: dated(from),
    to: dated(to),
    ...others,
  });
  return {
    ...rest,
    at: dated(rest.at),
    cases: cases.map((one) => ({
      ...one,
      opened: dated(one.opened),
      lastEvent: dated(one.lastEvent),
      from: dated(one.from),
      dueBy: dated(one.dueBy),
    })),
    desk: desk && { ...span(desk), periods: desk.periods.map(span), history: desk.history.map(span) },
  };
}
