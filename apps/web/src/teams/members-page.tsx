import { toLabel } from "@aftershock/report";
import type { ReactNode } from "react";
import { mutate } from "../graphql/client";
import { graphql } from "../graphql/graphql";
import { PageInfo } from "../graphql/page-info";
import { useData } from "../graphql/use-data";
import { useSession } from "../shell/session";
import { Card } from "../ui/card";
import { CodeBlock } from "../ui/code-block";
import { FormDialog } from "../ui/dialog";
import { Select } from "../ui/field";
import { Moment } from "../ui/moment";
import { PagedTable } from "../ui/paged-table";
import { usePaging } from "../ui/paging";
import { toast, toastError } from "../ui/toast";
import { Invitations } from "./invitations";
import { ROLE_CHOICES, ROLES_EXPLAINED, type Role } from "./roles";
import { type Team, TeamFrame } from "./team-frame";

const MembersQuery = graphql(
  `
  query Members($teamId: ID!, $first: Int!, $after: String) {
    list: members(teamId: $teamId, first: $first, after: $after) {
      nodes { id email role createdAt user { id name } }
      pageInfo { ...PageInfo }
      totalCount
    }
  }
`,
  [PageInfo],
);

const ChangeRole = graphql(`
  mutation ChangeRole($id: ID!, $role: Role!) { changeRole(membershipId: $id, role: $role) { error { message } } }
`);

const RemoveMember = graphql(
  `mutation RemoveMember($id: ID!) { removeMember(membershipId: $id) { error { message } } }`,
);

export function MembersPage(): ReactNode {
  return (
    <TeamFrame>
      {(team) => (
        <>
          <Members team={team} />
          {team.viewerRole === "OWNER" && <Invitations teamId={team.id} />}
          <Card title="Team id" description="Give it to another team, so that they can share a dataset with this one.">
            <CodeBlock label="Team id">{team.id}</CodeBlock>
          </Card>
        </>
      )}
    </TeamFrame>
  );
}

function Members({ team }: { team: Team }) {
  const { viewer } = useSession();
  const paging = usePaging();
  const result = useData(MembersQuery, { teamId: team.id, ...paging.variables });
  const isOwner = team.viewerRole === "OWNER";
  const changeRole = (id: string, role: string) =>
    mutate(ChangeRole, { id, role: role as Role }).then(() => toast("The role is changed."), toastError);
  return (
    <Card flush title="Members" description={ROLES_EXPLAINED}>
      <PagedTable
        label="Members"
        result={result}
        paging={paging}
        columns={[
          { header: "Name", cell: ({ user }) => <span className="font-medium">{user.name}</span> },
          { header: "Email", secondary: true, cell: ({ email }) => email },
          { header: "Joined", secondary: true, cell: ({ createdAt }) => <Moment at={createdAt} /> },
          {
            header: "Role",
            cell: ({ id, role, user }) =>
              isOwner ? (
                <div className="w-24">
                  <Select
                    compact
                    label={`Role of ${user.name}`}
                    choices={ROLE_CHOICES}
                    value={role}
                    onChange={(event) => changeRole(id, event.target.value)}
                  />
                </div>
              ) : (
                toLabel(role)
              ),
          },
          {
            header: "Remove",
            unlabelled: true,
            cell: ({ id, user }) =>
              isOwner &&
              user.id !== viewer.id && (
                <FormDialog
                  danger
                  title={`Remove ${user.name}?`}
                  description="They lose access at once. Their runs and comments stay."
                  submit="Remove member"
                  button={{ variant: "quiet", children: "Remove" }}
                  onSubmit={() => mutate(RemoveMember, { id })}
                />
              ),
          },
        ]}
      />
    </Card>
  );
}
