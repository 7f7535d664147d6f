import { InputError } from "@aftershock/base";
import { type EventLog, formatTime, summarizeLog } from "@aftershock/events";
import { type Layer, note, phrase, plural, time, type View } from "@aftershock/report";
import type { Timeline } from "./timeline";

const MOST_RECENT = 400;
const MOST_EARLIER = 800;

export function hasCoordinates({ space }: Pick<EventLog, "space">): boolean {
  return space !== undefined && space.kind !== "places";
}

/** Where the recent events lie, over a sample of the earlier ones. */
export function mapViews(log: EventLog, { edges, origin }: Timeline): View[] {
  if (!hasCoordinates(log)) throw new InputError("The dataset's events have no coordinates.");
  const since = edges[origin];
  const small = { bins: 1, gridSize: 1 };
  const recent = summarizeLog(log, { ...small, start: since, maxEvents: MOST_RECENT });
  const earlier = summarizeLog(log, { ...small, end: since, maxEvents: MOST_EARLIER });
  const pointsOf = (events: typeof recent.sample) =>
    events.flatMap(({ x, y = 0 }) => (x === undefined || Number.isNaN(x) ? [] : { x, y }));
  const [largest] = recent.sample
    .filter(({ magnitude }) => Number.isFinite(magnitude))
    .sort((a, b) => Number(b.magnitude) - Number(a.magnitude));
  const layers: Layer[] = [
    { type: "points", label: "Earlier", color: "reference", faint: true, points: pointsOf(earlier.sample) },
    { type: "points", label: "Recent", points: pointsOf(recent.sample) },
  ];
  if (largest) {
    layers.push({ type: "points", label: `Largest (${largest.magnitude})`, color: 1, points: pointsOf([largest]) });
  }
  const thinned = recent.events > recent.sample.length ? `, of which ${recent.sample.length} are drawn` : "";
  return [
    note(phrase`${plural(recent.events, "event")} since ${time(formatTime(since, log.clock))}${thinned}.`),
    {
      kind: "figure",
      id: "map",
      title: "Map",
      alt: `The positions of ${plural(recent.events, "recent event")}, over a sample of earlier ones.`,
      map: log.space?.kind === "geographic" ? "geographic" : "plane",
      height: 280,
      x: { label: "x" },
      y: { label: "y" },
      layers,
    },
  ];
}
