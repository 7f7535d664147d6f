import { Gauge } from "lucide-react";
import Router from "next/router";
import type { ReactNode } from "react";
import { mutate } from "../graphql/client";
import { graphql } from "../graphql/graphql";
import { useData } from "../graphql/use-data";
import { Button, LinkButton } from "../ui/button";
import { CreateDashboard } from "./mutations";

const FirstDashboardQuery = graphql(`
  query FirstDashboard($projectId: ID!, $datasetId: ID!) {
    dashboards(projectId: $projectId, datasetId: $datasetId, direction: ASC, first: 1) { nodes { id } }
  }
`);

export interface DashboardButtonProps {
  projectId: string;
  datasetId: string;
  canCreate: boolean;
}

/** Opens a dataset's dashboard, and makes one first if it has none. */
export function DashboardButton({ canCreate, ...dataset }: DashboardButtonProps): ReactNode {
  const { data } = useData(FirstDashboardQuery, dataset);
  const first = data?.dashboards.nodes.at(0);
  if (first) {
    return (
      <LinkButton icon={Gauge} href={`/dashboards/${first.id}`}>
        Dashboard
      </LinkButton>
    );
  }
  async function create() {
    const { dashboard } = await mutate(CreateDashboard, dataset, { refresh: false });
    await Router.push(`/dashboards/${dashboard.id}`);
  }
  return (
    canCreate && (
      <Button icon={Gauge} disabled={!data} onClick={create}>
        Dashboard
      </Button>
    )
  );
}
