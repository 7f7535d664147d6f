import { formatCount, NO_VALUE } from "@aftershock/report";
import { Plus, Siren } from "lucide-react";
import Link from "next/link";
import Router from "next/router";
import type { ReactNode } from "react";
import { mutate } from "../graphql/client";
import { graphql } from "../graphql/graphql";
import { PageInfo } from "../graphql/page-info";
import { useData } from "../graphql/use-data";
import { FormDialog } from "../ui/dialog";
import type { FormValues } from "../ui/form";
import { Moment } from "../ui/moment";
import { PagedTable } from "../ui/paged-table";
import { usePaging } from "../ui/paging";
import { Empty } from "../ui/states";
import { MonitorBadge } from "./monitor-badge";
import { MonitorFields, settingsOf } from "./monitor-fields";

const MonitorsQuery = graphql(
  `
  query Monitors($projectId: ID, $datasetId: ID, $first: Int!, $after: String) {
    list: monitors(projectId: $projectId, datasetId: $datasetId, first: $first, after: $after) {
      nodes { id name state openAlarmCount checkedAt dataset { name } }
      pageInfo { ...PageInfo }
      totalCount
    }
  }
`,
  [PageInfo],
);

const CreateMonitor = graphql(`
  mutation CreateMonitor($datasetId: ID!, $projectId: ID, $name: String, $falseAlarmsPerYear: Float, $delaySeconds: Int) {
    createMonitor(
      datasetId: $datasetId, projectId: $projectId, name: $name, falseAlarmsPerYear: $falseAlarmsPerYear,
      delaySeconds: $delaySeconds
    ) { monitor { id } error { message field } }
  }
`);

interface Place {
  projectId?: string;
  datasetId?: string;
}

export function MonitorTable({ projectId, datasetId }: Place): ReactNode {
  const paging = usePaging(projectId ?? datasetId ?? "");
  const result = useData(
    MonitorsQuery,
    { projectId, datasetId, ...paging.variables },
    { pollWhile: ({ list }) => list.nodes.length > 0 },
  );
  return (
    <PagedTable
      label="Monitors"
      result={result}
      paging={paging}
      empty={
        <Empty icon={Siren} title="No monitors yet">
          A monitor learns what is usual for each hour and day, and tells you when events surge, drop or stop.
        </Empty>
      }
      columns={[
        {
          header: "Name",
          cell: ({ id, name }) => (
            <Link className="link" href={`/monitors/${id}`}>
              {name}
            </Link>
          ),
        },
        { header: "Dataset", secondary: true, cell: ({ dataset }) => dataset?.name ?? NO_VALUE },
        { header: "State", cell: ({ state }) => <MonitorBadge state={state} /> },
        { header: "Unacknowledged", cell: ({ openAlarmCount }) => formatCount(openAlarmCount) },
        { header: "Checked", secondary: true, cell: ({ checkedAt }) => <Moment at={checkedAt} /> },
      ]}
    />
  );
}

/** Without `datasetId`, `children` must hold a field of that name. */
export function NewMonitorButton({ projectId, datasetId, children }: Place & { children?: ReactNode }): ReactNode {
  async function create(values: FormValues) {
    const variables = { ...settingsOf(values), projectId, datasetId: datasetId ?? values.text("datasetId") };
    await Router.push(`/monitors/${(await mutate(CreateMonitor, variables)).monitor.id}`);
  }
  return (
    <FormDialog
      title="New monitor"
      description="It learns from the dataset's past, and starts to watch at its last event."
      submit="Create monitor"
      button={{ variant: "primary", icon: Plus, children: "New monitor" }}
      onSubmit={create}
    >
      {children}
      <MonitorFields />
    </FormDialog>
  );
}
