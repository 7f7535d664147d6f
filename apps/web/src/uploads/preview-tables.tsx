import { toLabel } from "@aftershock/report";
import type { ReactNode } from "react";
import { eventColumns, type ListedEvent } from "../datasets/event-columns";
import { graphql, type ResultOf } from "../graphql/graphql";
import { Badge } from "../ui/badge";
import { Card } from "../ui/card";
import { Table } from "../ui/table";
import { useZone, ZoneSwitch } from "../zones/zone";

export const PreviewQuery = graphql(`
  query PreviewUpload($id: ID!, $otherIds: [ID!], $options: ReadOptions, $datasetId: ID) {
    previewUpload(id: $id, otherIds: $otherIds, options: $options, datasetId: $datasetId) {
      format header rows columns settings unused alternatives events zone ends { reason } warnings problem
    }
  }
`);

export type Preview = ResultOf<typeof PreviewQuery>["previewUpload"];

const SHOWN_ROWS = 5;
const SHOWN_COLUMNS = 60;

/** The head of the file as it stands, with the role of each column that is used. */
export function FileRows({ preview: { header, rows, columns } }: { preview: Preview }): ReactNode {
  const roles = Object.entries(columns as Record<string, string>);
  return (
    <Table
      label="First rows"
      rows={(rows as string[][]).slice(0, SHOWN_ROWS)}
      columns={header.slice(0, SHOWN_COLUMNS).map((name, column) => {
        const own = roles
          .filter(([, chosen]) => chosen === name || chosen.split("+").includes(name))
          .map(([role]) => (role.length > 1 ? toLabel(role) : role));
        return {
          header: (
            <>
              {name} {own.length > 0 && <Badge tone="accent">{own.join(", ")}</Badge>}
            </>
          ),
          cell: (row: string[]) => (
            <span className={`block max-w-64 truncate ${own.length > 0 ? "" : "text-muted"}`}>{row[column]}</span>
          ),
        };
      })}
    />
  );
}

/** The same rows as the reader understood them. Those to be appended are shown in the zone of the dataset's page. */
export function ReadEvents({ preview, isAppended }: { preview: Preview; isAppended: boolean }): ReactNode {
  const ownZone = isAppended ? null : preview.zone;
  const zone = useZone(ownZone);
  const events = preview.events as ListedEvent[];
  const columns = preview.columns as Record<string, string>;
  const { coordinates = "euclidean" } = preview.settings as { coordinates?: string };
  if (events.length === 0) return null;
  const space = {
    kind: coordinates,
    dimensions: ["x", "y"].filter((axis) => axis in columns || "position" in columns).length,
  };
  return (
    <Card
      flush
      title="Events as read"
      description="The first few, in the order of the file. Clustering, folding and cutting need all events, and happen on import."
      actions={ownZone && <ZoneSwitch zone={ownZone} />}
    >
      <Table
        label="Events as read"
        rows={events.slice(0, SHOWN_ROWS)}
        columns={eventColumns({
          hasSequences: "sequence" in columns,
          hasMarks: "mark" in columns || /\+/.test(columns.count ?? ""),
          hasMagnitudes: "magnitude" in columns,
          attributeNames: Object.keys(events[0].attributes ?? {}),
          space,
          zone,
        })}
      />
    </Card>
  );
}
