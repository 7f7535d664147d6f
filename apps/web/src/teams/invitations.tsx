import { MailPlus, UserPlus } from "lucide-react";
import type { ReactNode } from "react";
import { toLabel } from "../format/words";
import { mutate } from "../graphql/client";
import { graphql } from "../graphql/graphql";
import { PageInfo } from "../graphql/page-info";
import { useData } from "../graphql/use-data";
import { Button } from "../ui/button";
import { Card } from "../ui/card";
import { Input, Select } from "../ui/field";
import type { FormValues } from "../ui/form";
import { Moment } from "../ui/moment";
import { PagedTable } from "../ui/paged-table";
import { usePaging } from "../ui/paging";
import { SecretDialog } from "../ui/secret-dialog";
import { Empty } from "../ui/states";
import { ROLE_CHOICES, ROLES_EXPLAINED, type Role } from "./roles";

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

const CreateInvitation = graphql(`
  mutation CreateInvitation($teamId: ID!, $role: Role!, $email: String, $hours: Int!) {
    createInvitation(teamId: $teamId, role: $role, email: $email, hours: $hours) { url error { message } }
  }
`);

const RevokeInvitation = graphql(
  `mutation RevokeInvitation($id: ID!) { revokeInvitation(id: $id) { error { message } } }`,
);

const LIFETIMES = [
  { value: "24", label: "In a day" },
  { value: "168", label: "In a week" },
  { value: "720", label: "In 30 days" },
];

export function Invitations({ teamId }: { teamId: string }): ReactNode {
  const paging = usePaging();
  const result = useData(InvitationsQuery, { teamId, ...paging.variables });
  async function invite(values: FormValues) {
    const { url } = await mutate(CreateInvitation, {
      teamId,
      role: values.text("role") as Role,
      email: values.optional("email"),
      hours: Number(values.text("hours")),
    });
    return new URL(url, location.origin).href;
  }
  const create = (
    <SecretDialog
      title="Invite someone"
      description="Send them the link. It works once."
      noun="Link"
      submit="Create link"
      button={{ variant: "primary", icon: UserPlus, children: "Invite" }}
      create={invite}
    >
      <Select label="Role" name="role" defaultValue="EDITOR" choices={ROLE_CHOICES} hint={ROLES_EXPLAINED} />
      <Input
        label="Email"
        name="email"
        type="email"
        hint="Optional. Only an account with this address can use the link."
      />
      <Select label="Expires" name="hours" defaultValue="168" choices={LIFETIMES} />
    </SecretDialog>
  );
  return (
    <Card flush title="Open invitations" actions={create}>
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
