import type { ReactNode } from "react";
import { DatasetFrame } from "../datasets/dataset-frame";
import { Card } from "../ui/card";
import { MonitorTable, NewMonitorButton } from "./monitor-table";
import { Replays } from "./replays";

export function DatasetMonitorsPage(): ReactNode {
  return (
    <DatasetFrame>
      {(dataset) => (
        <>
          <Card flush title="Monitors" actions={dataset.viewerCanEdit && <NewMonitorButton datasetId={dataset.id} />}>
            <MonitorTable datasetId={dataset.id} />
          </Card>
          <Replays dataset={dataset} />
        </>
      )}
    </DatasetFrame>
  );
}
