import { toLabel } from "@aftershock/report";
import { LogOut, Pencil } from "lucide-react";
import type { ReactNode } from "react";
import { enter } from "../accounts/entrance";
import { mutate } from "../graphql/client";
import { graphql, type ResultOf } from "../graphql/graphql";
import { LoadedPage } from "../graphql/loaded";
import { useData } from "../graphql/use-data";
import { Badge } from "../ui/badge";
import { FormDialog } from "../ui/dialog";
import { Input } from "../ui/field";
import { Page } from "../ui/page";
import { useParam } from "../ui/url-state";

const TeamQuery = graphql(`query Team($id: ID!) { team(id: $id) { id name viewerRole } }`);
const UpdateTeam = graphql(
  `mutation UpdateTeam($id: ID!, $name: String!) { updateTeam(id: $id, name: $name) { error { message } } }`,
);
const LeaveTeam = graphql(`mutation LeaveTeam($id: ID!) { leaveTeam(id: $id) { error { message } } }`);

export type Team = ResultOf<typeof TeamQuery>["team"];

/** The header and tabs of a team's pages. */
export function TeamFrame({ children }: { children: (team: Team) => ReactNode }): ReactNode {
  const id = useParam("id");
  const result = useData(TeamQuery, { id });
  const tabs = [
    { label: "Members", href: `/teams/${id}` },
    { label: "Activity", href: `/teams/${id}/activity` },
    { label: "Trash", href: `/teams/${id}/trash` },
  ];
  return (
    <LoadedPage result={result}>
      {({ team }) => (
        <Page
          title={team.name}
          crumbs={[{ label: "Teams", href: "/teams" }]}
          badge={<Badge>{toLabel(team.viewerRole ?? "")}</Badge>}
          tabs={tabs}
          actions={
            <>
              {team.viewerRole === "OWNER" && (
                <FormDialog
                  title="Rename the team"
                  submit="Save"
                  button={{ icon: Pencil, children: "Rename" }}
                  onSubmit={(values) => mutate(UpdateTeam, { id, name: values.text("name") })}
                >
                  <Input label="Name" name="name" defaultValue={team.name} required />
                </FormDialog>
              )}
              <FormDialog
                danger
                title={`Leave ${team.name}?`}
                description="You will lose access to its projects until someone invites you again."
                submit="Leave team"
                button={{ icon: LogOut, children: "Leave" }}
                onSubmit={() => mutate(LeaveTeam, { id }, { refresh: false }).then(() => enter("/teams"))}
              />
            </>
          }
        >
          {children(team)}
        </Page>
      )}
    </LoadedPage>
  );
}
