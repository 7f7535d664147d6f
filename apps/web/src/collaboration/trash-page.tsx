import { toLabel } from "@aftershock/report";
import Link from "next/link";
import type { ReactNode } from "react";
import { graphql } from "../graphql/graphql";
import { PageInfo } from "../graphql/page-info";
import { useData } from "../graphql/use-data";
import { type Team, TeamFrame } from "../teams/team-frame";
import { Card } from "../ui/card";
import { Moment } from "../ui/moment";
import { PagedTable } from "../ui/paged-table";
import { usePaging } from "../ui/paging";
import { PurgeButton, RestoreButton } from "./trash-actions";

const TRASHED = {
  dataset: graphql(
    `
    query TrashedDatasets($teamId: ID!, $first: Int!, $after: String) {
      list: datasets(teamId: $teamId, trashed: true, first: $first, after: $after) { nodes { id name trashedAt } pageInfo { ...PageInfo } }
    }
  `,
    [PageInfo],
  ),
  run: graphql(
    `
    query TrashedRuns($teamId: ID!, $first: Int!, $after: String) {
      list: runs(teamId: $teamId, trashed: true, first: $first, after: $after) { nodes { id name trashedAt } pageInfo { ...PageInfo } }
    }
  `,
    [PageInfo],
  ),
  project: graphql(
    `
    query TrashedProjects($teamId: ID!, $first: Int!, $after: String) {
      list: projects(teamId: $teamId, trashed: true, first: $first, after: $after) { nodes { id name trashedAt } pageInfo { ...PageInfo } }
    }
  `,
    [PageInfo],
  ),
};

export function TrashPage(): ReactNode {
  return (
    <TeamFrame>
      {(team) => (["dataset", "run", "project"] as const).map((kind) => <Trashed key={kind} kind={kind} team={team} />)}
    </TeamFrame>
  );
}

function Trashed({ kind, team }: { kind: keyof typeof TRASHED; team: Team }) {
  const paging = usePaging(null, 10);
  const result = useData(TRASHED[kind], { teamId: team.id, ...paging.variables });
  const isOwner = team.viewerRole === "OWNER";
  const canRestore = isOwner || (team.viewerRole === "EDITOR" && kind !== "project");
  return (
    <Card flush title={`${toLabel(kind)}s`}>
      <PagedTable
        label={`${toLabel(kind)}s in the trash`}
        result={result}
        paging={paging}
        empty={<p className="px-4 py-3 text-muted">No {kind}s are in the trash.</p>}
        columns={[
          {
            header: "Name",
            cell: ({ id, name }) => (
              <Link className="link" href={`/${kind}s/${id}`}>
                {name}
              </Link>
            ),
          },
          { header: "Moved here", secondary: true, cell: ({ trashedAt }) => <Moment at={trashedAt} /> },
          {
            header: "Actions",
            unlabelled: true,
            cell: ({ id, name }) => (
              <div className="flex gap-1">
                {canRestore && <RestoreButton kind={kind} id={id} />}
                {isOwner && kind !== "project" && <PurgeButton kind={kind} id={id} name={name} />}
              </div>
            ),
          },
        ]}
      />
    </Card>
  );
}
