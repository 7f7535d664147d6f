import { type EventTime, formatNumber, NO_VALUE } from "@aftershock/report";
import { formatEventTime } from "../format/times";
import type { Column } from "../ui/table";

export interface ListedEvent {
  eventId?: string | null;
  sequence: string;
  time: EventTime;
  mark: string;
  x?: number | null;
  y?: number | null;
  z?: number | null;
  magnitude?: number | null;
  /** By name. */
  attributes?: unknown;
}

/** What the events have, apart from times. */
export interface EventShape {
  hasSequences: boolean;
  hasMarks: boolean;
  hasMagnitudes?: boolean;
  hasIds?: boolean;
  attributeNames?: readonly string[];
  /** The zone to give dates in. */
  zone: string;
  space?: { kind: string; dimensions: number; places?: string[] | null } | null;
}

/** The columns of a table of events. Times are given in full, since such a table is for checking them. */
export function eventColumns({
  hasSequences,
  hasMarks,
  hasMagnitudes,
  hasIds,
  attributeNames = [],
  space,
  zone,
}: EventShape): Column<ListedEvent>[] {
  const names = space?.kind === "geographic" ? ["Longitude", "Latitude", "z"] : ["x", "y", "z"];
  const axes = (["x", "y", "z"] as const).slice(0, space && !space.places ? space.dimensions : 0);
  const columns: (Column<ListedEvent> | false | null | undefined)[] = [
    { header: "Time", narrow: true, cell: ({ time }) => fullTime(time, zone) },
    hasSequences && { header: "Sequence", cell: ({ sequence }) => sequence },
    hasMarks && { header: "Mark", cell: ({ mark }) => mark },
    space?.places && { header: "Place", cell: ({ x }) => space.places?.[x ?? -1] ?? NO_VALUE },
    ...axes.map((axis, index) => ({
      header: names[index],
      numeric: true,
      cell: (event: ListedEvent) => formatNumber(event[axis], 7),
    })),
    hasMagnitudes && { header: "Magnitude", numeric: true, cell: ({ magnitude }) => formatNumber(magnitude) },
    ...attributeNames.map((name) => ({
      header: name,
      cell: ({ attributes }: ListedEvent) => String((attributes as Record<string, unknown> | null)?.[name] ?? NO_VALUE),
    })),
    hasIds && { header: "Id", secondary: true, cell: ({ eventId }) => eventId ?? NO_VALUE },
  ];
  return columns.filter((column) => !!column);
}

function fullTime(time: EventTime, zone: string): string {
  if (typeof time === "number") return String(time);
  const fraction = /\.\d+(?=Z$)/.exec(time)?.[0].replace(/^\.000$/, "") ?? "";
  return `${formatEventTime(time, "second", zone).replace(/(?<=:\d\d:\d\d)/, fraction)} ${zone}`;
}
