import { formatCount, plural, toLabel } from "@aftershock/report";
import { Cpu, Hourglass } from "lucide-react";
import Link from "next/link";
import type { ReactNode } from "react";
import { graphql, type ResultOf } from "../graphql/graphql";
import { Loaded } from "../graphql/loaded";
import { PageInfo } from "../graphql/page-info";
import { ShowQuery } from "../graphql/show-query";
import { useData } from "../graphql/use-data";
import { Badge, StatusBadge, type Tone } from "../ui/badge";
import { Card } from "../ui/card";
import { CodeBlock } from "../ui/code-block";
import { Stats } from "../ui/figures";
import { Moment } from "../ui/moment";
import { Page } from "../ui/page";
import { PagedTable } from "../ui/paged-table";
import { usePaging } from "../ui/paging";
import { Empty, Notice } from "../ui/states";

const QueuesQuery = graphql(`query Queues { queues { name queued running workers slots } }`);

const WorkersQuery = graphql(
  `
  query Workers($first: Int!, $after: String) {
    list: workers(first: $first, after: $after) {
      nodes { id name state devices backend slots busy version startedAt lastSeenAt }
      pageInfo { ...PageInfo }
      totalCount
    }
  }
`,
  [PageInfo],
);

const UnfinishedRunsQuery = graphql(
  `
  query UnfinishedRuns($first: Int!, $after: String) {
    list: runs(statuses: [QUEUED, RUNNING], direction: ASC, first: $first, after: $after) {
      nodes { id name status device epoch waitingFor createdAt project { name } }
      pageInfo { ...PageInfo }
      totalCount
    }
  }
`,
  [PageInfo],
);

const ALWAYS = { pollWhile: () => true };
const QUEUE_TITLES: Record<string, string> = { cpu: "CPU runs", gpu: "GPU runs", jobs: "Forecasts and other jobs" };
const STATE_TONES: Record<string, Tone> = { CONNECTED: "good", LOST: "bad", STOPPED: "neutral" };

export function WorkersPage(): ReactNode {
  const queues = useData(QueuesQuery, {}, ALWAYS);
  return (
    <Page title="Workers" description="The processes that train models and run jobs for every team on this server.">
      <Loaded result={queues} height={96}>
        {(data) => <Queues {...data} />}
      </Loaded>
      <Workers />
      <UnfinishedRuns />
      <Card
        title="Add a worker"
        description="Any machine that reaches the server's Postgres and Temporal can join. Add --device gpu where there is a GPU."
      >
        <CodeBlock label="Command">DATABASE_URL=postgresql://… TEMPORAL_ADDRESS=host:7233 aftershock worker</CodeBlock>
      </Card>
    </Page>
  );
}

function Queues({ queues }: ResultOf<typeof QueuesQuery>) {
  const stalled = queues.filter(({ queued, running, workers }) => queued + running > 0 && workers === 0);
  return (
    <>
      {stalled.map(({ name }) => (
        <Notice key={name} tone="warn">
          {QUEUE_TITLES[name]} are waiting, and no connected worker takes them.
        </Notice>
      ))}
      <Stats
        items={queues.map(({ name, queued, running, workers, slots }) => ({
          label: QUEUE_TITLES[name],
          value: `${formatCount(running)} running`,
          note: `${formatCount(queued)} waiting · ${workers > 0 ? `${plural(slots, "slot")} on ${plural(workers, "worker")}` : "no worker"}`,
        }))}
      />
    </>
  );
}

function Workers() {
  const paging = usePaging(null, 10);
  const result = useData(WorkersQuery, paging.variables, ALWAYS);
  return (
    <Card flush title="Seen in the last week" actions={<ShowQuery source={result.source} />}>
      <PagedTable
        label="Workers"
        result={result}
        paging={paging}
        empty={
          <Empty icon={Cpu} title="No worker has connected">
            Runs wait until one does.
          </Empty>
        }
        columns={[
          { header: "Name", cell: ({ name }) => <span className="font-medium">{name}</span> },
          { header: "State", cell: ({ state }) => <Badge tone={STATE_TONES[state]}>{toLabel(state)}</Badge> },
          { header: "Back end", cell: ({ backend }) => backend },
          { header: "Devices", secondary: true, cell: ({ devices }) => devices.join(", ") },
          {
            header: "Slots",
            hint: "Processes at once, for each of its queues",
            numeric: true,
            secondary: true,
            cell: ({ slots }) => slots,
          },
          {
            header: "Busy",
            hint: "Processes at work",
            numeric: true,
            cell: ({ state, busy }) => formatCount(state === "CONNECTED" ? busy : null),
          },
          { header: "Release", secondary: true, cell: ({ version }) => version },
          { header: "Joined", secondary: true, cell: ({ startedAt }) => <Moment at={startedAt} /> },
          { header: "Last seen", secondary: true, cell: ({ lastSeenAt }) => <Moment at={lastSeenAt} /> },
        ]}
      />
    </Card>
  );
}

function UnfinishedRuns() {
  const paging = usePaging(null, 10);
  const result = useData(UnfinishedRunsQuery, paging.variables, ALWAYS);
  return (
    <Card flush title="Your teams' runs in the queue">
      <PagedTable
        label="Runs in the queue"
        result={result}
        paging={paging}
        empty={<Empty icon={Hourglass} title="Nothing is waiting or running" />}
        columns={[
          {
            header: "Run",
            cell: ({ id, name }) => (
              <Link className="link" href={`/runs/${id}`}>
                {name}
              </Link>
            ),
          },
          { header: "Project", secondary: true, cell: ({ project }) => project.name },
          { header: "Status", cell: ({ status }) => <StatusBadge status={status} /> },
          { header: "Device", secondary: true, cell: ({ device }) => device },
          {
            header: "Now",
            cell: ({ waitingFor, epoch }) => (
              <span className="text-muted">{waitingFor ?? `Epoch ${formatCount(epoch)}`}</span>
            ),
          },
          { header: "Accepted", secondary: true, cell: ({ createdAt }) => <Moment at={createdAt} /> },
        ]}
      />
    </Card>
  );
}
