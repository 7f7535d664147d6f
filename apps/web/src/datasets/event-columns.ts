import { formatNumber, NO_VALUE } from "../format/numbers";
import type { EventTime } from "../format/times";
import type { Column } from "../ui/table";

export interface ListedEvent {
  sequence: string;
  time: EventTime;
  mark: string;
  x?: number | null;
  y?: number | null;
  z?: number | null;
  magnitude?: number | null;
}

/** What the events have, apart from times. */
export interface EventShape {
  hasSequences: boolean;
  hasMarks: boolean;
  hasMagnitudes?: boolean;
  space?: { kind: string; dimensions: number; places?: string[] | null } | null;
}

/** The columns of a table of events. Times are given in full, since such a table is for checking them. */
export function eventColumns({ hasSequences, hasMarks, hasMagnitudes, space }: EventShape): Column<ListedEvent>[] {
  const names = space?.kind === "geographic" ? ["Longitude", "Latitude", "z"] : ["x", "y", "z"];
  const axes = (["x", "y", "z"] as const).slice(0, space && !space.places ? space.dimensions : 0);
  const columns: (Column<ListedEvent> | false | null | undefined)[] = [
    {
      header: "Time",
      narrow: true,
      cell: ({ time }) =>
        String(time)
          .replace("T", " ")
          .replace(/(\.000)?Z$/, " UTC"),
    },
    hasSequences && { header: "Sequence", cell: ({ sequence }) => sequence },
    hasMarks && { header: "Mark", cell: ({ mark }) => mark },
    space?.places && { header: "Place", cell: ({ x }) => space.places?.[x ?? -1] ?? NO_VALUE },
    ...axes.map((axis, index) => ({
      header: names[index],
      numeric: true,
      cell: (event: ListedEvent) => formatNumber(event[axis], 7),
    })),
    hasMagnitudes && { header: "Magnitude", numeric: true, cell: ({ magnitude }) => formatNumber(magnitude) },
  ];
  return columns.filter((column) => !!column);
}
