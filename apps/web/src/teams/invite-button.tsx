import { UserPlus } from "lucide-react";
import type { ReactNode } from "react";
import { mutate } from "../graphql/client";
import { graphql } from "../graphql/graphql";
import { Input, Select } from "../ui/field";
import type { FormValues } from "../ui/form";
import { SecretDialog } from "../ui/secret-dialog";
import { ROLE_CHOICES, ROLES_EXPLAINED, type Role } from "./roles";

const CreateInvitation = graphql(`
  mutation CreateInvitation($teamId: ID!, $role: Role!, $email: String, $hours: Int!) {
    createInvitation(teamId: $teamId, role: $role, email: $email, hours: $hours) { url error { message } }
  }
`);

const LIFETIMES = [
  { value: "24", label: "In a day" },
  { value: "168", label: "In a week" },
  { value: "720", label: "In 30 days" },
];

export interface InviteButtonProps {
  teamId: string;
  /** The page that is being shared. The link leads there once it is accepted, and is for a viewer by default. */
  page?: string;
}

export function InviteButton({ teamId, page }: InviteButtonProps): ReactNode {
  async function invite(values: FormValues) {
    const { url } = await mutate(CreateInvitation, {
      teamId,
      role: values.text("role") as Role,
      email: values.optional("email"),
      hours: Number(values.text("hours")),
    });
    const link = new URL(url, location.origin);
    if (page) link.searchParams.set("next", page);
    return link.href;
  }
  return (
    <SecretDialog
      title="Invite someone"
      description="Send them the link. It works once, and opens all the team’s projects to them."
      noun="Link"
      submit="Create link"
      button={{ variant: "primary", icon: UserPlus, children: "Invite" }}
      create={invite}
    >
      <Select
        label="Role"
        name="role"
        defaultValue={page ? "VIEWER" : "EDITOR"}
        choices={ROLE_CHOICES}
        hint={ROLES_EXPLAINED}
      />
      <Input
        label="Email"
        name="email"
        type="email"
        hint="Optional. Only an account with this address can use the link."
      />
      <Select label="Expires" name="hours" defaultValue="168" choices={LIFETIMES} />
    </SecretDialog>
  );
}
