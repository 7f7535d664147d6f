import { NO_VALUE } from "@aftershock/report";
import { Box, Plus } from "lucide-react";
import Link from "next/link";
import Router from "next/router";
import type { ReactNode } from "react";
import { mutate } from "../graphql/client";
import { graphql } from "../graphql/graphql";
import { PageInfo } from "../graphql/page-info";
import { useData } from "../graphql/use-data";
import { ProjectFrame } from "../projects/project-frame";
import { Card } from "../ui/card";
import { FormDialog } from "../ui/dialog";
import { Input, TextArea } from "../ui/field";
import type { FormValues } from "../ui/form";
import { Moment } from "../ui/moment";
import { PagedTable } from "../ui/paged-table";
import { usePaging } from "../ui/paging";
import { Empty } from "../ui/states";
import { CreateNamedModel } from "./mutations";
import { RunSelect } from "./run-select";

const NamedModelsQuery = graphql(
  `
  query NamedModels($projectId: ID!, $first: Int!, $after: String) {
    list: namedModels(projectId: $projectId, orderBy: NAME, first: $first, after: $after) {
      nodes { id name description versionCount current { number promotedAt run { model } } }
      pageInfo { ...PageInfo }
      totalCount
    }
  }
`,
  [PageInfo],
);

export function NamedModelsPage(): ReactNode {
  return (
    <ProjectFrame
      title="Named models"
      description="A name that scripts predict against, while the model behind it is retrained, promoted or rolled back."
      actions={({ id }) => <NewNamedModel projectId={id} />}
    >
      {({ id }) => <NamedModels projectId={id} />}
    </ProjectFrame>
  );
}

function NewNamedModel({ projectId }: { projectId: string }) {
  async function create(values: FormValues) {
    const { namedModel } = await mutate(CreateNamedModel, {
      projectId,
      name: values.text("name"),
      description: values.text("description"),
      runId: values.optional("run"),
    });
    await Router.push(`/models/${namedModel.id}`);
  }
  return (
    <FormDialog
      title="New named model"
      submit="Create"
      button={{ variant: "primary", icon: Plus, children: "New named model" }}
      onSubmit={create}
    >
      <Input label="Name" name="name" required />
      <TextArea label="Description" name="description" hint="Optional. Who relies on it, and for what?" />
      <RunSelect projectId={projectId} label="First version" none="None yet" />
    </FormDialog>
  );
}

function NamedModels({ projectId }: { projectId: string }) {
  const paging = usePaging(projectId);
  const result = useData(NamedModelsQuery, { projectId, ...paging.variables });
  return (
    <Card flush>
      <PagedTable
        label="Named models"
        result={result}
        paging={paging}
        empty={
          <Empty icon={Box} title="No named models yet">
            Give a finished run a name, or let a schedule that retrains make one.
          </Empty>
        }
        columns={[
          {
            header: "Name",
            cell: ({ id, name }) => (
              <Link className="link" href={`/models/${id}`}>
                {name}
              </Link>
            ),
          },
          {
            header: "Current",
            cell: ({ current }) => (current ? `Version ${current.number}, ${current.run.model}` : NO_VALUE),
          },
          { header: "Promoted", secondary: true, cell: ({ current }) => <Moment at={current?.promotedAt} /> },
          {
            header: "Description",
            secondary: true,
            cell: ({ description }) => <span className="line-clamp-1 text-muted">{description}</span>,
          },
          { header: "Versions", numeric: true, cell: ({ versionCount }) => versionCount },
        ]}
      />
    </Card>
  );
}
