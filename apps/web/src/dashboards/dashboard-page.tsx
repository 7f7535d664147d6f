import { Check, LayoutGrid, Maximize, Move, Settings, Trash2 } from "lucide-react";
import Router from "next/router";
import { type ReactNode, useState } from "react";
import { mutate } from "../graphql/client";
import { graphql } from "../graphql/graphql";
import { LoadedPage } from "../graphql/loaded";
import { Button, LinkButton } from "../ui/button";
import { Card } from "../ui/card";
import { FormDialog } from "../ui/dialog";
import { Input, TextArea } from "../ui/field";
import type { FormValues } from "../ui/form";
import { Page } from "../ui/page";
import { Empty } from "../ui/states";
import { useParam } from "../ui/url-state";
import { LiveBadge, StaleNotices } from "./liveness";
import { NewPanel } from "./panel-dialogs";
import { PanelGrid } from "./panel-grid";
import { type Dashboard, type LiveDashboard, sharedZone, useDashboard } from "./use-dashboard";

const UpdateDashboard = graphql(`
  mutation UpdateDashboard($id: ID!, $name: String, $description: String, $staleAfterSeconds: Int) {
    updateDashboard(id: $id, name: $name, description: $description, staleAfterSeconds: $staleAfterSeconds) { error { message } }
  }
`);
const DeleteDashboard = graphql(
  `mutation DeleteDashboard($id: ID!) { deleteDashboard(id: $id) { error { message } } }`,
);

export function DashboardPage(): ReactNode {
  return <LoadedPage result={useDashboard(useParam("id"))}>{(live) => <Board {...live} />}</LoadedPage>;
}

function Board(live: LiveDashboard) {
  const { dashboard } = live;
  const { id, name, description, project, panels, viewerCanEdit } = dashboard;
  const [isArranging, setArranging] = useState(false);
  const actions = (
    <>
      {viewerCanEdit && <NewPanel dashboard={dashboard} />}
      {viewerCanEdit && panels.length > 0 && (
        <Button
          variant={isArranging ? "primary" : "plain"}
          icon={isArranging ? Check : Move}
          onClick={() => setArranging(!isArranging)}
        >
          {isArranging ? "Done" : "Arrange"}
        </Button>
      )}
      <LinkButton icon={Maximize} href={`/dashboards/${id}/wall`}>
        Wall view
      </LinkButton>
      {viewerCanEdit && <Administration dashboard={dashboard} />}
    </>
  );
  return (
    <Page
      title={name}
      description={description}
      project={project}
      crumbs={[{ label: "Dashboards", href: `/projects/${project.id}/dashboards` }]}
      badge={<LiveBadge {...live} />}
      zone={sharedZone(dashboard)}
      actions={actions}
    >
      <StaleNotices {...live} />
      {isArranging && <p className="text-muted">Drag a panel, or move it with its arrows or the arrow keys.</p>}
      {panels.length > 0 ? (
        <PanelGrid dashboard={dashboard} isArranging={isArranging} />
      ) : (
        <Card>
          <Empty icon={LayoutGrid} title="No panels yet">
            A panel shows counts against their forecast, alarms, a map, a leaderboard, or the answer to any question.
          </Empty>
        </Card>
      )}
    </Page>
  );
}

function Administration({ dashboard }: { dashboard: Dashboard }) {
  const { id, name, description, staleAfterSeconds, project } = dashboard;
  const save = (values: FormValues) =>
    mutate(UpdateDashboard, {
      id,
      name: values.text("name"),
      description: values.text("description"),
      staleAfterSeconds: Math.round(60 * (values.number("minutes") ?? 0)),
    });
  async function remove() {
    await mutate(DeleteDashboard, { id }, { refresh: false });
    await Router.push(`/projects/${project.id}/dashboards`);
  }
  return (
    <>
      <FormDialog
        title="Dashboard settings"
        submit="Save"
        button={{ icon: Settings, label: "Dashboard settings" }}
        onSubmit={save}
      >
        <Input label="Name" name="name" required defaultValue={name} />
        <TextArea label="Description" name="description" defaultValue={description} />
        <Input
          label="Minutes with no event before data count as old"
          name="minutes"
          type="number"
          min={0}
          placeholder="Automatic"
          hint="By default, half as long again as the dataset's longest recent pause, and at least five minutes."
          defaultValue={staleAfterSeconds === null ? undefined : staleAfterSeconds / 60}
        />
      </FormDialog>
      <FormDialog
        danger
        title="Delete this dashboard?"
        description="It goes for the whole team. Its datasets, runs and monitors stay."
        submit="Delete"
        button={{ icon: Trash2, label: "Delete the dashboard" }}
        onSubmit={remove}
      />
    </>
  );
}
