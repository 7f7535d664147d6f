import { formatCount, NO_VALUE, plural } from "@aftershock/report";
import Link from "next/link";
import type { ReactNode } from "react";
import { formatEventTime } from "../format/times";
import { graphql } from "../graphql/graphql";
import { PageInfo } from "../graphql/page-info";
import { ShowQuery } from "../graphql/show-query";
import { useData } from "../graphql/use-data";
import { Card } from "../ui/card";
import { Checkbox } from "../ui/field";
import { Moment } from "../ui/moment";
import { PagedTable } from "../ui/paged-table";
import { usePaging } from "../ui/paging";
import { useUrlState } from "../ui/url-state";
import { useZone } from "../zones/zone";
import { canCorrect, RemoveEventsButton, RestoreVersionButton } from "./corrections";
import { DatasetFrame } from "./dataset-frame";
import type { Dataset } from "./dataset-query";
import { UploadLinks } from "./upload-links";

const VersionsQuery = graphql(
  `
  query DatasetVersions($datasetId: ID!, $all: Boolean, $first: Int!, $after: String) {
    list: datasetVersions(datasetId: $datasetId, all: $all, direction: DESC, first: $first, after: $after) {
      nodes { id number eventCount addedEvents skippedEvents revisedEvents removedEvents change note foldedVersions end createdAt createdBy { name } uploads { id name size downloadUrl } }
      pageInfo { ...PageInfo }
      totalCount
    }
  }
`,
  [PageInfo],
);

export function VersionsPage(): ReactNode {
  return <DatasetFrame>{(dataset) => <Versions dataset={dataset} />}</DatasetFrame>;
}

function Versions({ dataset }: { dataset: Dataset }) {
  const { id: datasetId, viewerCanEdit, versionCount } = dataset;
  const zone = useZone();
  const [shown, show] = useUrlState("shown", "listed");
  const all = shown === "all";
  const paging = usePaging([datasetId, shown]);
  const result = useData(VersionsQuery, { datasetId, all, ...paging.variables });
  const hasUnlisted = all || (result.data?.list.totalCount ?? versionCount) < versionCount;
  return (
    <Card
      flush
      title="Versions"
      description="Each append or correction makes a version. None ever changes, so a run can always be repeated on the events that it saw. Of a feed's small appends, the first ten and the last of each day are listed."
      actions={
        <>
          {hasUnlisted && (
            <Checkbox
              label="Show every append"
              checked={all}
              onChange={({ target }) => show(target.checked ? "all" : "listed")}
            />
          )}
          {canCorrect(dataset) && <RemoveEventsButton dataset={dataset} />}
          <ShowQuery source={result.source} />
        </>
      }
    >
      <PagedTable
        label="Versions"
        result={result}
        paging={paging}
        columns={[
          {
            header: "Version",
            narrow: true,
            cell: ({ number }) => (
              <Link className="link" href={`/datasets/${datasetId}?version=${number}`}>
                Version {number}
              </Link>
            ),
          },
          { header: "Events", numeric: true, cell: ({ eventCount }) => formatCount(eventCount) },
          { header: "Added", numeric: true, cell: ({ addedEvents }) => formatCount(addedEvents) },
          {
            header: "Skipped",
            hint: "Appended events that were there already",
            numeric: true,
            cell: ({ skippedEvents }) => formatCount(skippedEvents),
          },
          {
            header: "Last event",
            numeric: true,
            secondary: true,
            cell: ({ end }) => formatEventTime(end, "minute", zone),
          },
          {
            header: "Change",
            secondary: true,
            cell: ({ uploads, change, note, revisedEvents, removedEvents, foldedVersions }) => (
              <>
                {uploads.length > 0 && <UploadLinks uploads={uploads} />}
                {change !== "APPENDED" || revisedEvents + removedEvents > 0 ? (
                  <div>{note}</div>
                ) : (
                  uploads.length === 0 && "Appended"
                )}
                {foldedVersions > 0 && !all && (
                  <div className="text-muted text-xs">after {plural(foldedVersions, "small append")} not listed</div>
                )}
              </>
            ),
          },
          { header: "By", secondary: true, cell: ({ createdBy }) => createdBy?.name ?? NO_VALUE },
          { header: "Made", numeric: true, secondary: true, cell: ({ createdAt }) => <Moment at={createdAt} /> },
          {
            header: <span className="sr-only">Actions</span>,
            narrow: true,
            cell: ({ number }) =>
              viewerCanEdit && number < versionCount && <RestoreVersionButton datasetId={datasetId} number={number} />,
          },
        ]}
      />
    </Card>
  );
}
