import type { ReactNode } from "react";
import { useZoom } from "../charts/zoom";
import { graphql } from "../graphql/graphql";
import { Loaded } from "../graphql/loaded";
import { PageInfo } from "../graphql/page-info";
import { ShowQuery } from "../graphql/show-query";
import { useData } from "../graphql/use-data";
import { Button } from "../ui/button";
import { Card } from "../ui/card";
import { Select } from "../ui/field";
import { Pager, usePaging } from "../ui/paging";
import { Empty } from "../ui/states";
import { Table } from "../ui/table";
import { setParams, useUrlState } from "../ui/url-state";
import { useZone } from "../zones/zone";
import { canCorrect, RemoveEventsButton } from "./corrections";
import { DatasetFrame } from "./dataset-frame";
import type { Dataset } from "./dataset-query";
import { eventColumns } from "./event-columns";
import { SequenceField } from "./sequence-field";

const EventsQuery = graphql(
  `
  query Events($versionId: ID!, $sequence: String, $from: EventTime, $to: EventTime, $direction: Direction, $first: Int!, $after: String) {
    events(datasetVersionId: $versionId, sequence: $sequence, start: $from, end: $to, direction: $direction, first: $first, after: $after) {
      nodes { eventId sequence time mark x y z magnitude attributes }
      pageInfo { ...PageInfo }
      totalCount
    }
  }
`,
  [PageInfo],
);

const DIRECTIONS = [
  { value: "ASC", label: "From the first" },
  { value: "DESC", label: "From the last" },
];

export function EventsPage(): ReactNode {
  return <DatasetFrame>{(dataset) => <EventList dataset={dataset} />}</DatasetFrame>;
}

function EventList({ dataset }: { dataset: Dataset }) {
  const { version } = dataset;
  const zone = useZone();
  const [sequence, setSequence] = useUrlState("sequence");
  const [order, setOrder] = useUrlState("direction", "ASC");
  const { range } = useZoom();
  const direction = order === "DESC" ? "DESC" : "ASC";
  const filter = { versionId: version.id, sequence: sequence || undefined, direction, ...range } as const;
  const paging = usePaging({ ...filter, versionId: undefined }, 50);
  const result = useData(EventsQuery, { ...filter, ...paging.variables }, { immutable: true });
  const columns = eventColumns({
    ...version,
    zone,
    hasSequences: version.sequenceCount > 1,
    hasMarks: version.marks.length > 1,
  });
  const actions = (
    <>
      {range.from !== undefined && <Button onClick={() => setParams({ from: "", to: "" })}>Show all times</Button>}
      <SequenceField compact version={version} value={sequence} onChange={setSequence} all="All sequences" />
      <Select
        compact
        label="Order"
        value={direction}
        onChange={({ target }) => setOrder(target.value)}
        choices={DIRECTIONS}
      />
      {canCorrect(dataset) && <RemoveEventsButton dataset={dataset} shown={{ ...range, sequence }} />}
      <ShowQuery source={result.source} />
    </>
  );
  return (
    <Card flush title="Events" actions={actions}>
      <Loaded result={result} height={480}>
        {({ events }) => (
          <>
            <Table label="Events" rows={events.nodes} columns={columns} empty={<Empty title="No events here" />} />
            <Pager paging={paging} connection={events} />
          </>
        )}
      </Loaded>
    </Card>
  );
}
