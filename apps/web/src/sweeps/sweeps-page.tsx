import { formatScore, NO_VALUE } from "@aftershock/report";
import { Grid3x3, Plus } from "lucide-react";
import Link from "next/link";
import type { ReactNode } from "react";
import { graphql } from "../graphql/graphql";
import { PageInfo } from "../graphql/page-info";
import { useData } from "../graphql/use-data";
import { ProjectFrame } from "../projects/project-frame";
import { isActive, StatusBadge } from "../ui/badge";
import { LinkButton } from "../ui/button";
import { Card } from "../ui/card";
import { Moment } from "../ui/moment";
import { PagedTable } from "../ui/paged-table";
import { usePaging } from "../ui/paging";
import { Empty } from "../ui/states";

const SweepsQuery = graphql(
  `
  query Sweeps($projectId: ID!, $first: Int!, $after: String) {
    list: sweeps(projectId: $projectId, first: $first, after: $after) {
      nodes { id name model status trialCount finishedCount createdAt dimensions { name } best { validationLogLikelihood } }
      pageInfo { ...PageInfo }
      totalCount
    }
  }
`,
  [PageInfo],
);

export function SweepsPage(): ReactNode {
  return (
    <ProjectFrame
      title="Sweeps"
      description="Train one model with many options and seeds, and see which matter."
      actions={({ id }) => (
        <LinkButton variant="primary" icon={Plus} href={`/projects/${id}/sweeps/new`}>
          New sweep
        </LinkButton>
      )}
    >
      {({ id }) => <Sweeps projectId={id} />}
    </ProjectFrame>
  );
}

function Sweeps({ projectId }: { projectId: string }) {
  const paging = usePaging(projectId);
  const result = useData(
    SweepsQuery,
    { projectId, ...paging.variables },
    { pollWhile: ({ list }) => list.nodes.some(({ status }) => isActive(status)) },
  );
  return (
    <Card flush>
      <PagedTable
        label="Sweeps"
        result={result}
        paging={paging}
        empty={
          <Empty icon={Grid3x3} title="No sweeps yet">
            A sweep tries a grid of options, or random draws from ranges, and names the best trial.
          </Empty>
        }
        columns={[
          {
            header: "Name",
            cell: ({ id, name }) => (
              <Link className="link" href={`/sweeps/${id}`}>
                {name}
              </Link>
            ),
          },
          { header: "Status", cell: ({ status }) => <StatusBadge status={status} /> },
          { header: "Model", secondary: true, cell: ({ model }) => model },
          {
            header: "Varies",
            secondary: true,
            cell: ({ dimensions }) => dimensions.map(({ name }) => name).join(", ") || NO_VALUE,
          },
          {
            header: "Trials",
            numeric: true,
            cell: ({ finishedCount, trialCount }) => `${finishedCount} of ${trialCount}`,
          },
          {
            header: "Best score",
            hint: "Validation log-likelihood per event",
            numeric: true,
            secondary: true,
            cell: ({ best }) => formatScore(best?.validationLogLikelihood),
          },
          { header: "Started", secondary: true, cell: ({ createdAt }) => <Moment at={createdAt} /> },
        ]}
      />
    </Card>
  );
}
