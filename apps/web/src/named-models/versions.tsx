import { NO_VALUE } from "@aftershock/report";
import { Box, Plus } from "lucide-react";
import Link from "next/link";
import type { ReactNode } from "react";
import { mutate } from "../graphql/client";
import { graphql } from "../graphql/graphql";
import { PageInfo } from "../graphql/page-info";
import { ShowQuery } from "../graphql/show-query";
import { useData } from "../graphql/use-data";
import { Badge } from "../ui/badge";
import { Card } from "../ui/card";
import { FormDialog } from "../ui/dialog";
import { Checkbox, Input } from "../ui/field";
import type { FormValues } from "../ui/form";
import { Moment } from "../ui/moment";
import { PagedTable } from "../ui/paged-table";
import { usePaging } from "../ui/paging";
import { Empty } from "../ui/states";
import { AddModelVersion, PromoteModelVersion } from "./mutations";
import { RunSelect } from "./run-select";

const VersionsQuery = graphql(
  `
  query ModelVersions($namedModelId: ID!, $first: Int!, $after: String) {
    list: modelVersions(namedModelId: $namedModelId, first: $first, after: $after) {
      nodes { id number note isCurrent createdAt run { id name trashedAt model datasetVersion { number } } }
      pageInfo { ...PageInfo }
      totalCount
    }
  }
`,
  [PageInfo],
);

export interface VersionsProps {
  namedModelId: string;
  projectId: string;
  canEdit: boolean;
}

export function Versions({ namedModelId, projectId, canEdit }: VersionsProps): ReactNode {
  const paging = usePaging(namedModelId);
  const result = useData(VersionsQuery, { namedModelId, ...paging.variables });
  const add = (values: FormValues) =>
    mutate(AddModelVersion, {
      namedModelId,
      runId: values.text("run"),
      note: values.text("note"),
      promote: values.checked("promote"),
    });
  const promoteButton = (version: number) => (
    <FormDialog
      title={`Promote version ${version}?`}
      description="Scripts and schedules use it from now on. A rollback undoes this."
      submit="Promote"
      button={{ variant: "quiet", children: "Promote" }}
      onSubmit={() => mutate(PromoteModelVersion, { namedModelId, version })}
    />
  );
  const actions = (
    <>
      <ShowQuery source={result.source} />
      {canEdit && (
        <FormDialog
          title="Add a version"
          submit="Add version"
          button={{ icon: Plus, children: "Add a version" }}
          onSubmit={add}
        >
          <RunSelect projectId={projectId} label="Run" />
          <Input label="Note" name="note" hint="Optional. Why this one?" />
          <Checkbox label="Make it the current version" name="promote" />
        </FormDialog>
      )}
    </>
  );
  return (
    <Card flush title="Versions" actions={actions}>
      <PagedTable
        label="Versions"
        result={result}
        paging={paging}
        empty={
          <Empty icon={Box} title="No versions yet">
            Add a run that has succeeded, or let a schedule train one.
          </Empty>
        }
        columns={[
          { header: "Version", cell: ({ number }) => <span className="font-medium tabular-nums">{number}</span> },
          {
            header: "Run",
            cell: ({ run, note }) => (
              <div className="py-1">
                <Link className="link" href={`/runs/${run.id}`}>
                  {run.name}
                </Link>{" "}
                {run.trashedAt && <Badge tone="warn">Run in the trash</Badge>}
                <p className="text-muted text-xs">{note}</p>
              </div>
            ),
          },
          { header: "Model", secondary: true, cell: ({ run }) => run.model },
          {
            header: "Data",
            secondary: true,
            cell: ({ run }) => (run.datasetVersion ? `v${run.datasetVersion.number}` : NO_VALUE),
          },
          { header: "Added", secondary: true, cell: ({ createdAt }) => <Moment at={createdAt} /> },
          {
            header: "Use",
            unlabelled: true,
            numeric: true,
            cell: ({ isCurrent, number }) =>
              isCurrent ? <Badge tone="good">Current</Badge> : canEdit && promoteButton(number),
          },
        ]}
      />
    </Card>
  );
}
