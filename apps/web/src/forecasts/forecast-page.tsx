import { formatWait, plural } from "@aftershock/report";
import { TrendingUp } from "lucide-react";
import Link from "next/link";
import type { ReactNode } from "react";
import { graphql } from "../graphql/graphql";
import { Loaded } from "../graphql/loaded";
import { useData } from "../graphql/use-data";
import { WithHistory } from "../predictions/history";
import { type Run, RunFrame } from "../runs/run-frame";
import { isActive, StatusBadge } from "../ui/badge";
import { Card } from "../ui/card";
import { Moment } from "../ui/moment";
import { Empty } from "../ui/states";
import { Table } from "../ui/table";
import { useParam } from "../ui/url-state";
import { ForecastForm } from "./forecast-form";
import { ForecastJob } from "./forecast-job";

const ForecastsQuery = graphql(`
  query Forecasts($runId: ID!) {
    jobs(runId: $runId, kind: "forecast", first: 20) { nodes { id status input createdAt createdBy { name } datasetVersion { number } } }
  }
`);

export function ForecastPage(): ReactNode {
  return (
    <RunFrame>
      {(run) => (
        <>
          {run.viewerCanEdit && (
            <WithHistory run={run}>{(history) => <ForecastForm runId={run.id} history={history} />}</WithHistory>
          )}
          <Forecasts run={run} />
        </>
      )}
    </RunFrame>
  );
}

/** The forecast named in the URL, or else the latest, and the list of the others. */
function Forecasts({ run }: { run: Run }) {
  const asked = useParam("job");
  const result = useData(
    ForecastsQuery,
    { runId: run.id },
    { pollWhile: ({ jobs }) => jobs.nodes.some(({ status }) => isActive(status)) },
  );
  function nameOf(input: unknown) {
    const { horizon, events, sequences } = input as { horizon?: number; events?: number; sequences?: string[] };
    const isOneOfMany = sequences && (run.datasetVersion?.sequenceCount ?? 0) > 1;
    const of = isOneOfMany
      ? ` for ${sequences.length === 1 ? sequences[0] : plural(sequences.length, "sequence")}`
      : "";
    if (horizon === undefined) return `The next ${plural(events ?? 0, "event")}${of}`;
    return `${formatWait(horizon, run.datasetVersion?.clock.unit)} ahead${of}`;
  }
  return (
    <Loaded result={result} height={320}>
      {({ jobs: { nodes } }) => {
        const id = asked || nodes.at(0)?.id;
        if (!id)
          return (
            <Card>
              <Empty icon={TrendingUp} title="No forecast yet">
                A forecast gives the number of events to expect, its range, and the chance of at least one of each mark.
              </Empty>
            </Card>
          );
        return (
          <>
            <ForecastJob id={id} />
            <Card flush title="Recent forecasts">
              <Table
                label="Recent forecasts"
                rows={nodes}
                columns={[
                  {
                    header: "Forecast",
                    cell: (job) => (
                      <Link
                        className={`link ${job.id === id ? "font-semibold" : ""}`}
                        aria-current={job.id === id}
                        href={`/runs/${run.id}/forecast?job=${job.id}`}
                      >
                        {nameOf(job.input)}
                      </Link>
                    ),
                  },
                  { header: "Status", cell: ({ status }) => <StatusBadge status={status} /> },
                  {
                    header: "Data version",
                    numeric: true,
                    secondary: true,
                    cell: ({ datasetVersion }) => datasetVersion?.number,
                  },
                  { header: "By", secondary: true, cell: ({ createdBy }) => createdBy?.name ?? "A schedule" },
                  {
                    header: "Started",
                    numeric: true,
                    secondary: true,
                    cell: ({ createdAt }) => <Moment at={createdAt} />,
                  },
                ]}
              />
            </Card>
          </>
        );
      }}
    </Loaded>
  );
}
