import { toLabel } from "@aftershock/report";
import { MailPlus } from "lucide-react";
import type { ReactNode } from "react";
import { mutate } from "../graphql/client";
import { graphql } from "../graphql/graphql";
import { PageInfo } from "../graphql/page-info";
import { useData } from "../graphql/use-data";
import { Button } from "../ui/button";
import { Card } from "../ui/card";
import { Moment } from "../ui/moment";
import { PagedTable } from "../ui/paged-table";
import { usePaging } from "../ui/paging";
import { Empty } from "../ui/states";
import { InviteButton } from "./invite-button";

const InvitationsQuery = graphql(
  `
  query Invitations($teamId: ID!, $first: Int!, $after: String) {
    list: invitations(teamId: $teamId, first: $first, after: $after) {
      nodes { id email role expiresAt createdBy { name } }
      pageInfo { ...PageInfo }
      totalCount
    }
  }
`,
  [PageInfo],
);

const RevokeInvitation = graphql(
  `mutation RevokeInvitation($id: ID!) { revokeInvitation(id: $id) { error { message } } }`,
);

export function Invitations({ teamId }: { teamId: string }): ReactNode {
  const paging = usePaging();
  const result = useData(InvitationsQuery, { teamId, ...paging.variables });
  return (
    <Card flush title="Open invitations" actions={<InviteButton teamId={teamId} />}>
      <PagedTable
        label="Open invitations"
        result={result}
        paging={paging}
        empty={<Empty icon={MailPlus} title="No open invitations" />}
        columns={[
          { header: "For", cell: ({ email }) => email ?? "Whoever has the link" },
          { header: "Role", cell: ({ role }) => toLabel(role) },
          { header: "From", secondary: true, cell: ({ createdBy }) => createdBy?.name },
          { header: "Expires", secondary: true, cell: ({ expiresAt }) => <Moment at={expiresAt} /> },
          {
            header: "Withdraw",
            unlabelled: true,
            cell: ({ id }) => (
              <Button variant="quiet" onClick={() => mutate(RevokeInvitation, { id })}>
                Withdraw
              </Button>
            ),
          },
        ]}
      />
    </Card>
  );
}
