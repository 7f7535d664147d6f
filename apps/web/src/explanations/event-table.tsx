import { formatNumber, formatPercent, NO_VALUE } from "@aftershock/report";
import { Download } from "lucide-react";
import { type ReactNode, useState } from "react";
import { formatEventTime } from "../format/times";
import { Button } from "../ui/button";
import { Card } from "../ui/card";
import { downloadCsv } from "../ui/download";
import { Empty } from "../ui/states";
import { type Column, Table } from "../ui/table";
import { useZone } from "../zones/zone";
import { EventButton } from "./event-button";
import type { ExplainedEvent } from "./queries";
import type { Selection } from "./selection";

const FIRST_ROWS = 8;

const ANCESTRY: Column<ExplainedEvent>[] = [
  {
    header: "Background",
    hint: "The probability that no earlier event triggered it",
    numeric: true,
    secondary: true,
    cell: (event) => formatPercent(event.backgroundProbability),
  },
  {
    header: "Likeliest parent",
    secondary: true,
    cell: ({ parent, parentProbability }) =>
      parent === null ? (
        NO_VALUE
      ) : (
        <span className="flex items-center gap-2">
          <EventButton event={{ index: parent }} />
          <span className="text-muted">{formatPercent(parentProbability)}</span>
        </span>
      ),
  },
];

const NET: Column<ExplainedEvent> = {
  header: "Net",
  hint: "The events that it encouraged, less those that it held back",
  numeric: true,
  secondary: true,
  cell: (event) => formatNumber(event.netInfluence),
};

/** The range's events by lifetime influence. It is also the way to select them from the keyboard. */
export function EventTable(props: { events: ExplainedEvent[]; selection: Selection; isLinear: boolean }): ReactNode {
  const zone = useZone();
  const { events, selection, isLinear } = props;
  const [showsAll, setShowsAll] = useState(false);
  const ranked = [...events].sort((a, b) => b.lifetimeInfluence - a.lifetimeInfluence);
  const columns: Column<ExplainedEvent>[] = [
    {
      header: "Selected",
      unlabelled: true,
      cell: ({ index }) => (
        <input
          type="checkbox"
          className="block size-4"
          aria-label={`Select event ${index}`}
          checked={selection.events.includes(index)}
          onChange={() => selection.toggle(index)}
        />
      ),
    },
    { header: "Event", cell: (event) => <EventButton event={event} /> },
    { header: "Time", secondary: true, cell: (event) => formatEventTime(event.time, "minute", zone) },
    { header: "Lifetime influence", numeric: true, cell: (event) => formatNumber(event.lifetimeInfluence) },
    ...(isLinear ? ANCESTRY : [NET]),
  ];
  const actions = events.length > 0 && (
    <>
      {events.length > FIRST_ROWS && (
        <Button onClick={() => setShowsAll(!showsAll)}>{showsAll ? "Show fewer" : `Show all ${events.length}`}</Button>
      )}
      <Button
        variant="quiet"
        icon={Download}
        label="Download events as CSV"
        onClick={() => downloadCsv("Explained events", events)}
      />
    </>
  );
  return (
    <Card
      flush
      title="Most influential events"
      description="How far each event of this range moves the intensities over its lifetime, in expected events."
      actions={actions}
    >
      <Table
        label="Events by influence"
        rows={showsAll ? ranked : ranked.slice(0, FIRST_ROWS)}
        rowKey={({ index }) => String(index)}
        columns={columns}
        empty={<Empty title="No events in this range" />}
      />
    </Card>
  );
}
