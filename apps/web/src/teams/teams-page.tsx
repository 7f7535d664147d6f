import { toLabel } from "@aftershock/report";
import { Plus } from "lucide-react";
import Link from "next/link";
import Router from "next/router";
import type { ReactNode } from "react";
import { mutate } from "../graphql/client";
import { graphql } from "../graphql/graphql";
import { useSession } from "../shell/session";
import { Card } from "../ui/card";
import { FormDialog } from "../ui/dialog";
import { Input } from "../ui/field";
import type { FormValues } from "../ui/form";
import { Page } from "../ui/page";
import { Empty } from "../ui/states";
import { Table } from "../ui/table";

const CreateTeam = graphql(
  `mutation CreateTeam($name: String!) { createTeam(name: $name) { team { id } error { message } } }`,
);

async function createTeam(values: FormValues) {
  const { team } = await mutate(CreateTeam, { name: values.text("name") });
  await Router.push(`/teams/${team.id}`);
}

export function TeamsPage(): ReactNode {
  const { teams, projects } = useSession();
  const create = (
    <FormDialog
      title="New team"
      submit="Create team"
      button={{ variant: "primary", icon: Plus, children: "New team" }}
      onSubmit={createTeam}
    >
      <Input label="Name" name="name" required />
    </FormDialog>
  );
  return (
    <Page
      title="Teams"
      description="Each project belongs to a team, and everyone in the team sees it."
      actions={create}
    >
      <Card flush>
        <Table
          label="Your teams"
          rows={teams}
          empty={<Empty title="You are in no team">Create one, or ask for an invitation.</Empty>}
          columns={[
            {
              header: "Team",
              cell: ({ id, name }) => (
                <Link className="link" href={`/teams/${id}`}>
                  {name}
                </Link>
              ),
            },
            { header: "Your role", cell: ({ viewerRole }) => toLabel(viewerRole ?? "") },
            {
              header: "Projects",
              numeric: true,
              cell: ({ id }) => projects.filter(({ team }) => team.id === id).length,
            },
          ]}
        />
      </Card>
    </Page>
  );
}
