import type { EventTime, View } from "@aftershock/report";
import { BellPlus, Check, ShieldCheck } from "lucide-react";
import type { ReactNode } from "react";
import { formatEventTime } from "../format/times";
import { mutate } from "../graphql/client";
import { graphql } from "../graphql/graphql";
import { Badge } from "../ui/badge";
import { Button } from "../ui/button";
import { Empty } from "../ui/states";
import { Views } from "../views/views";
import { useZone } from "../zones/zone";

const WatchDataset = graphql(`
  mutation WatchDataset($projectId: ID!, $datasetId: ID!) { createMonitor(projectId: $projectId, datasetId: $datasetId) { error { message } } }
`);
const Acknowledge = graphql(
  `mutation AcknowledgeOnDashboard($id: ID!) { acknowledgeAlarm(id: $id) { error { message } } }`,
);

type AlarmRow = {
  id: string;
  time: EventTime;
  title: string;
  summary: string;
  isOngoing: boolean;
  isAcknowledged: boolean;
};

export interface AlarmListProps {
  views: readonly View[];
  /** Given to those who may acknowledge an alarm and create a monitor. */
  editing?: { projectId: string; datasetId: string };
}

/** The views of an alarms panel, with its table as a list that can be acted on. */
export function AlarmList({ views, editing }: AlarmListProps): ReactNode {
  const table = views.find((view) => view.kind === "table");
  if (!table) {
    const watch = editing && (
      <Button icon={BellPlus} onClick={() => mutate(WatchDataset, editing)}>
        Watch this dataset
      </Button>
    );
    return (
      <Empty icon={BellPlus} title="No monitor watches this dataset" action={watch}>
        A monitor raises an alarm at a surge, a drop, a silence or a change in the mix of marks.
      </Empty>
    );
  }
  const alarms = table.rows as readonly AlarmRow[];
  return (
    <>
      <Views views={views.filter((view) => view !== table)} />
      {alarms.length === 0 ? (
        <Empty icon={ShieldCheck} title="No alarms so far" />
      ) : (
        // biome-ignore lint/a11y/noNoninteractiveTabindex: a long list scrolls, and that must work from the keyboard
        <ol aria-label="Latest alarms" tabIndex={0} className="-mx-4 max-h-72 divide-y overflow-y-auto border-t">
          {alarms.map((alarm) => (
            <Entry key={alarm.id} alarm={alarm} canAcknowledge={editing !== undefined} />
          ))}
        </ol>
      )}
    </>
  );
}

function Entry({ alarm, canAcknowledge }: { alarm: AlarmRow; canAcknowledge: boolean }) {
  const { id, time, title, summary, isOngoing, isAcknowledged } = alarm;
  const zone = useZone();
  return (
    <li className="flex items-start gap-2 px-4 py-2">
      <div className="min-w-0 flex-1">
        <p className="flex flex-wrap items-center gap-x-2">
          <span className="font-semibold">{title}</span>
          {isOngoing && <Badge tone="bad">Going on</Badge>}
          {isAcknowledged && <Badge>Acknowledged</Badge>}
          <span className="text-muted text-xs">{formatEventTime(time, "minute", zone)}</span>
        </p>
        <p className="text-muted text-xs">{summary}</p>
      </div>
      {canAcknowledge && !isAcknowledged && (
        <Button icon={Check} label="Acknowledge" onClick={() => mutate(Acknowledge, { id })} />
      )}
    </li>
  );
}
