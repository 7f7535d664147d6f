import { formatDuration } from "@aftershock/events";
import type { Baseline } from "./baseline";
import { LEAST_PAST } from "./watch";

export const TOO_FEW_EVENTS =
  `A monitor learns what is usual from more than ${LEAST_PAST.events} events, ` +
  `at more than ${LEAST_PAST.times} different times`;

/** Past this threshold, the stream's own bursts have made the monitor much less sensitive. */
const BLUNT = 2;

/** What a baseline allows for, in sentences. */
export function describeBaseline({ layout, rate }: Baseline): string[] {
  const { clock, quiet, feed } = layout;
  const list = new Intl.ListFormat("en-GB");
  const { holidays } = feed;
  return [
    `What is usual follows ${list.format([...clock.cycles, "the recent level"])}.`,
    quiet &&
      holidays &&
      `The holidays of ${holidays.region}${holidays.guessed ? ", guessed from the time zone," : ""} may be quiet.`,
    rate.thresholds.surge > BLUNT && "The stream has often had strong bursts, so only an exceptional one is a surge.",
    clock.days && clock.step >= clock.days.length && "The events have no times of day, so each day is judged whole.",
  ].filter((note) => typeof note === "string");
}

/** What a baseline cannot tell. */
export function baselineWarnings({ layout }: Baseline): string[] {
  const { feed, clock, leeway, quiet, year } = layout;
  const yearInWords = clock.day
    ? `365 cycles of ${formatDuration(clock.day, feed.clock)}`
    : formatDuration(year, feed.clock);
  const remedy = feed.holidays?.guessed === false ? "" : " Naming the region with --holidays may explain them.";
  return [
    leeway?.isYoung &&
      "Less than a week of events precedes the start, so the nights and weekends are not known yet. " +
        "Until a week has been seen, only very large changes raise an alarm.",
    feed.clock.kind === "number" && `The times are plain numbers, so a year is taken to be ${yearInWords}.`,
    quiet?.hasUnlisted &&
      "The past holds days off that no list of holidays explains, so a day that is quiet from its start is taken " +
        `for another, and a feed that dies overnight is noticed late.${remedy}`,
  ].filter((warning) => typeof warning === "string");
}
