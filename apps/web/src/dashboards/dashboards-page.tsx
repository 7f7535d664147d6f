import { Gauge, Plus } from "lucide-react";
import Link from "next/link";
import Router from "next/router";
import type { ReactNode } from "react";
import { DatasetChoice } from "../datasets/dataset-choice";
import { mutate } from "../graphql/client";
import { graphql } from "../graphql/graphql";
import { PageInfo } from "../graphql/page-info";
import { useData } from "../graphql/use-data";
import { type Project, ProjectFrame } from "../projects/project-frame";
import { Card } from "../ui/card";
import { FormDialog } from "../ui/dialog";
import { Checkbox, Input } from "../ui/field";
import type { FormValues } from "../ui/form";
import { Moment } from "../ui/moment";
import { PagedTable } from "../ui/paged-table";
import { usePaging } from "../ui/paging";
import { Empty } from "../ui/states";
import { CreateDashboard } from "./mutations";

const DashboardsQuery = graphql(
  `
  query Dashboards($projectId: ID!, $first: Int!, $after: String) {
    list: dashboards(projectId: $projectId, orderBy: NAME, first: $first, after: $after) {
      nodes { id name createdAt panels { id dataset { name } } }
      pageInfo { ...PageInfo }
      totalCount
    }
  }
`,
  [PageInfo],
);

export function DashboardsPage(): ReactNode {
  return (
    <ProjectFrame
      title="Dashboards"
      description="Panels that stay current as events arrive, for the whole team, on a phone or a wall."
      actions={(project) => <NewDashboard project={project} />}
    >
      {({ id }) => <Dashboards projectId={id} />}
    </ProjectFrame>
  );
}

function NewDashboard({ project }: { project: Project }) {
  async function create(values: FormValues) {
    const variables = { projectId: project.id, name: values.optional("name"), datasetId: values.optional("datasetId") };
    await Router.push(`/dashboards/${(await mutate(CreateDashboard, variables)).dashboard.id}`);
  }
  return (
    <FormDialog
      title="New dashboard"
      submit="Create"
      button={{ variant: "primary", icon: Plus, children: "New dashboard" }}
      onSubmit={create}
    >
      <Input label="Name" name="name" hint="By default, the dataset's." />
      <DatasetChoice project={project}>
        {(dataset, field) => (
          <>
            {field}
            <Checkbox
              label="Begin with the panels that suit this dataset"
              name="datasetId"
              value={dataset.id}
              defaultChecked
            />
          </>
        )}
      </DatasetChoice>
    </FormDialog>
  );
}

function Dashboards({ projectId }: { projectId: string }) {
  const paging = usePaging(projectId);
  return (
    <Card flush>
      <PagedTable
        label="Dashboards"
        result={useData(DashboardsQuery, { projectId, ...paging.variables })}
        paging={paging}
        empty={
          <Empty icon={Gauge} title="No dashboards yet">
            Make one here, or with the Dashboard button of any dataset.
          </Empty>
        }
        columns={[
          {
            header: "Name",
            cell: ({ id, name }) => (
              <Link className="link" href={`/dashboards/${id}`}>
                {name}
              </Link>
            ),
          },
          {
            header: "Datasets",
            cell: ({ panels }) => [...new Set(panels.flatMap(({ dataset }) => dataset?.name ?? []))].join(", "),
          },
          { header: "Panels", numeric: true, cell: ({ panels }) => panels.length },
          { header: "Created", secondary: true, cell: ({ createdAt }) => <Moment at={createdAt} /> },
        ]}
      />
    </Card>
  );
}
