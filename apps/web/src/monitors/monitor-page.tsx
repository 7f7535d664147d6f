import { describeFalseAlarms } from "@aftershock/questions/monitor/views";
import type { View } from "@aftershock/report";
import { Pause, Pencil, Play, Trash2 } from "lucide-react";
import Link from "next/link";
import Router from "next/router";
import type { ReactNode } from "react";
import { mutate, refreshQueries } from "../graphql/client";
import { graphql, type ResultOf } from "../graphql/graphql";
import { LoadedPage } from "../graphql/loaded";
import { useData } from "../graphql/use-data";
import { useLive } from "../graphql/use-live";
import { Button } from "../ui/button";
import { FormDialog } from "../ui/dialog";
import { Moment } from "../ui/moment";
import { Page } from "../ui/page";
import { Warnings } from "../ui/states";
import { useParam } from "../ui/url-state";
import { Views } from "../views/views";
import { AlarmTable } from "./alarm-table";
import { MonitorBadge } from "./monitor-badge";
import { MonitorFields, settingsOf } from "./monitor-fields";

const MonitorQuery = graphql(`query Monitor($id: ID!) {
  monitor(id: $id) {
    id name state paused falseAlarmsPerYear delaySeconds checkedAt notes warnings views viewerCanEdit
    project { id name } dataset { id name zone }
  }
}`);
const MonitorUpdated = graphql(`subscription MonitorUpdated($id: ID!) { monitorUpdated(id: $id) { id } }`);
const UpdateMonitor = graphql(`
  mutation UpdateMonitor($id: ID!, $name: String, $falseAlarmsPerYear: Float, $delaySeconds: Int, $paused: Boolean) {
    updateMonitor(
      id: $id, name: $name, falseAlarmsPerYear: $falseAlarmsPerYear, delaySeconds: $delaySeconds, paused: $paused
    ) { error { message field } }
  }
`);
const DeleteMonitor = graphql(`mutation DeleteMonitor($id: ID!) { deleteMonitor(id: $id) { error { message } } }`);

type Monitor = ResultOf<typeof MonitorQuery>["monitor"];

export function MonitorPage(): ReactNode {
  const id = useParam("id");
  const result = useData(MonitorQuery, { id });
  useLive(MonitorUpdated, result.data && id, refreshQueries);
  return (
    <LoadedPage result={result}>
      {({ monitor }) => (
        <Page
          title={monitor.name}
          project={monitor.project}
          zone={monitor.dataset?.zone}
          crumbs={[{ label: "Monitors", href: `/projects/${monitor.project.id}/monitors` }]}
          badge={<MonitorBadge state={monitor.state} />}
          description={<Description {...monitor} />}
          actions={monitor.viewerCanEdit && <Actions {...monitor} />}
        >
          {/* The table below lists the alarms in full, and can acknowledge them. */}
          <Views views={(monitor.views as View[]).filter(({ kind }) => kind !== "table")} />
          <AlarmTable monitorId={monitor.id} />
          <Warnings warnings={monitor.warnings} />
          {monitor.notes.length > 0 && (
            <Views views={[{ kind: "list", title: "What it allows for", items: monitor.notes }]} />
          )}
        </Page>
      )}
    </LoadedPage>
  );
}

function Description({ dataset, falseAlarmsPerYear, checkedAt }: Monitor) {
  return (
    <>
      Watches{" "}
      {dataset ? (
        <Link className="link" href={`/datasets/${dataset.id}/monitors`}>
          {dataset.name}
        </Link>
      ) : (
        "a dataset that is no longer shared"
      )}
      , at {describeFalseAlarms(falseAlarmsPerYear)}.{" "}
      {checkedAt && (
        <>
          Checked <Moment at={checkedAt} />.
        </>
      )}
    </>
  );
}

function Actions(monitor: Monitor) {
  const { id, paused, project } = monitor;
  async function remove() {
    await mutate(DeleteMonitor, { id }, { refresh: false });
    await Router.push(`/projects/${project.id}/monitors`);
  }
  return (
    <>
      <Button icon={paused ? Play : Pause} onClick={() => mutate(UpdateMonitor, { id, paused: !paused })}>
        {paused ? "Resume" : "Pause"}
      </Button>
      <FormDialog
        title="Edit monitor"
        submit="Save"
        button={{ icon: Pencil, children: "Edit" }}
        onSubmit={(values) => mutate(UpdateMonitor, { ...settingsOf(values), id })}
      >
        <MonitorFields {...monitor} />
      </FormDialog>
      <FormDialog
        danger
        title="Delete this monitor?"
        description="Its alarms are deleted with it."
        submit="Delete"
        button={{ icon: Trash2, label: "Delete monitor" }}
        onSubmit={remove}
      />
    </>
  );
}
