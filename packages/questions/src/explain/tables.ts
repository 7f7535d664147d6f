import {
  type Column,
  formatNumber,
  phrase,
  plural,
  shortText,
  type TableView,
  time,
  type Unit,
  unitName,
} from "@aftershock/report";
import type { ExplainResult } from "./schema";

type Part<Name extends keyof ExplainResult> = NonNullable<ExplainResult[Name]>;

const SHOWN_ROWS = 15;

/** An index is typed back into flags, so it is shown as text, with no separators. */
const PLACE_COLUMNS: Column[] = [
  { key: "index", heading: "Event", type: "text" },
  { key: "time", heading: "Time", type: "time" },
  { key: "mark", heading: "Mark", type: "text" },
];

const ANCESTRY_COLUMNS: Column[] = [
  { key: "background_probability", heading: "Background", type: "percent" },
  { key: "parent", heading: "Likeliest parent", type: "text" },
  { key: "parent_probability", heading: "Its chance", type: "percent" },
];

export function eventsTable({ events }: ExplainResult): TableView {
  const hasAncestry = events[0]?.backgroundProbability !== undefined;
  return {
    kind: "table",
    id: "events",
    title: "The events' influence",
    columns: [
      ...PLACE_COLUMNS,
      { key: "lifetime_influence", heading: "Lifetime influence", type: "number", decimals: 3 },
      { key: "net_influence", heading: "Net", type: "number", decimals: 3 },
      ...(hasAncestry ? ANCESTRY_COLUMNS : []),
    ],
    rows: events.map((event) => ({
      index: event.index,
      time: event.time,
      mark: event.mark,
      lifetime_influence: event.lifetimeInfluence,
      net_influence: event.netInfluence,
      background_probability: event.backgroundProbability,
      parent: event.parent,
      parent_probability: event.parentProbability,
    })),
    limit: SHOWN_ROWS,
    keepGreatest: "lifetime_influence",
    empty: "The sequence has no events in this range.",
  };
}

export function sourcesTable(attribution: Part<"attribution">, unit: Unit): TableView {
  const { index, mark, intensity, baseline, sources } = attribution;
  const found = `the intensity of ${shortText(mark)} was ${formatNumber(intensity)} per ${unitName(unit)}`;
  const alone = `With no earlier event's influence it would be ${formatNumber(baseline)}.`;
  return {
    kind: "table",
    id: "sources",
    title: `What made event ${index} likely`,
    description: phrase`At ${time(attribution.time)} ${found}. ${alone}`,
    columns: [...PLACE_COLUMNS, { key: "influence", heading: "Raised it by", type: "number" }],
    rows: sources,
    limit: SHOWN_ROWS,
    empty: "No earlier event moved it.",
  };
}

export function groupTable({ size, lifetimeInfluence, netInfluenceByMark }: Part<"group">, marks: string[]): TableView {
  return {
    kind: "table",
    id: "group",
    title: `The ${plural(size, "event")} left out`,
    description: `Their influence in this range is ${formatNumber(lifetimeInfluence)}.`,
    columns: [
      { key: "mark", heading: "On mark", type: "text" },
      { key: "net_influence", heading: "Net influence", type: "number", decimals: 3 },
    ],
    rows: marks.map((mark, index) => ({ mark, net_influence: netInfluenceByMark[index] })),
  };
}

export function couplingTable({ events, values }: Part<"coupling">): TableView {
  const pairs = events.flatMap((second, row) =>
    events.slice(0, row).map((first, column) => ({
      first: first.index,
      first_mark: first.mark,
      second: second.index,
      second_mark: second.mark,
      coupling: values[row][column],
    })),
  );
  return {
    kind: "table",
    id: "coupling",
    title: "The most strongly coupled pairs",
    columns: [
      { key: "first", heading: "Event", type: "text" },
      { key: "first_mark", heading: "Mark", type: "text" },
      { key: "second", heading: "With", type: "text" },
      { key: "second_mark", heading: "Its mark", type: "text" },
      { key: "coupling", heading: "Coupling", type: "number" },
    ],
    rows: pairs.filter(({ coupling }) => coupling > 0).sort((a, b) => b.coupling - a.coupling),
    limit: SHOWN_ROWS,
    empty: "No pair of these events is coupled: their influences simply add.",
  };
}
