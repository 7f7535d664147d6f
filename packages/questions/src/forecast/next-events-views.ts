import {
  type FigureView,
  type Layer,
  note,
  type Phrase,
  phrase,
  plural,
  shortText,
  type TableView,
  time,
  type View,
} from "@aftershock/report";
import type { ForecastResult, SequenceForecast } from "./schema";

const SHOWN_ROWS = 100;

/** The best single guess at the next events, if it was asked for. The sentence and the figure are of one sequence. */
export function nextEventsViews(result: ForecastResult, sequence?: string): View[] {
  const { forecasts } = result;
  const subject = forecasts.find((forecast) => forecast.sequence === sequence) ?? forecasts.at(0);
  if (!subject?.next) return [];
  return [note(sentenceOf(result, subject)), ...(subject.next.length > 0 ? [figureOf(subject)] : []), tableOf(result)];
}

function sentenceOf(
  { forecasts, marks, events = 0 }: ForecastResult,
  { sequence, next = [] }: SequenceForecast,
): Phrase {
  const where = forecasts.length > 1 ? ` in the sequence "${shortText(sequence)}"` : "";
  if (next.length === 0) return `Most likely no further event comes${where}.`;
  const [first] = next;
  const last = next[next.length - 1];
  const mark = marks.length > 1 ? `, most likely "${shortText(first.mark)}",` : "";
  const range = (event: typeof first): Phrase =>
    event.latest === null ? "" : phrase` (90% range: ${time(event.earliest, event.latest)})`;
  const later =
    next.length > 1 ? phrase` Expect ${plural(next.length, "event")} by about ${time(last.time)}${range(last)}.` : "";
  const ending = next.length < events ? " After that the sequence has most likely ended." : "";
  return phrase`The next event${where}${mark} should come at about ${time(first.time)}${range(first)}.${later}${ending}`;
}

function figureOf({ from, next = [], nextPaths = [] }: SequenceForecast): FigureView {
  const paths = nextPaths.map(({ times }): Layer => {
    const points = [from, ...times].map((x, y) => ({ x, y }));
    return { type: "step", label: "Sample paths", color: "reference", faint: true, points };
  });
  const ranges = next.flatMap(({ earliest, latest }, index): Layer[] => {
    const points = latest === null ? [] : [{ x: earliest, x2: latest, y: index + 1 }];
    return points.length > 0 ? [{ type: "levels", label: "90% range of its time", faint: true, points }] : [];
  });
  const guess = next.map((event, index) => ({ x: event.time, y: index + 1 }));
  return {
    kind: "figure",
    id: "next-events",
    title: "The next events",
    description:
      "Each dot is the best guess at when one more event comes. Real events come less evenly, as the paths do.",
    alt: phrase`The best guess reaches ${plural(next.length, "event")} at ${time(next.at(-1)?.time)}.`,
    height: 320,
    x: { scale: "time" },
    y: { label: "Events so far", zero: true, format: { type: "count" } },
    layers: [...paths, ...ranges, { type: "points", label: "Best guess", points: guess }],
  };
}

function tableOf({ forecasts, marks, samples }: ForecastResult): TableView {
  const rows = forecasts.flatMap(({ sequence, next = [] }) =>
    next.map((event, index) => ({ sequence, number: index + 1, ...event })),
  );
  const ofMarks = (heading: string): string | undefined => (marks.length > 1 ? heading : undefined);
  const mayEnd = rows.some(({ probability }) => probability < 1);
  return {
    kind: "table",
    id: "next",
    title: "The best guess",
    description: `Median times${marks.length > 1 ? ", and marks dealt out so that each comes about as often as expected" : ""}.`,
    limit: SHOWN_ROWS,
    columns: [
      { key: "sequence", heading: forecasts.length > 1 ? "Sequence" : undefined, type: "text" },
      { key: "number", heading: "Event", type: "count" },
      { key: "time", heading: "Time", type: "time" },
      { key: "earliest", toKey: "latest", heading: "90% range", type: "time" },
      { key: "mark", heading: ofMarks("Mark"), type: "text" },
      { key: "markProbability", heading: ofMarks("Chance of that mark"), type: "percent", samples },
      { key: "probability", heading: mayEnd ? "Chance that it comes" : undefined, type: "percent", samples },
    ],
    rows,
  };
}
