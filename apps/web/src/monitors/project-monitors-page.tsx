import type { ReactNode } from "react";
import { DatasetChoice } from "../datasets/dataset-choice";
import { ProjectFrame } from "../projects/project-frame";
import { Card } from "../ui/card";
import { AlarmTable } from "./alarm-table";
import { MonitorTable, NewMonitorButton } from "./monitor-table";

export function ProjectMonitorsPage(): ReactNode {
  return (
    <ProjectFrame
      title="Monitors"
      description="Hear of it when a dataset's events surge, drop, stop or change their mix."
      actions={(project) => (
        <NewMonitorButton projectId={project.id}>
          <DatasetChoice project={project}>
            {({ id }, field) => (
              <>
                {field}
                <input type="hidden" name="datasetId" value={id} />
              </>
            )}
          </DatasetChoice>
        </NewMonitorButton>
      )}
    >
      {({ id }) => (
        <>
          <Card flush>
            <MonitorTable projectId={id} />
          </Card>
          <AlarmTable projectId={id} />
        </>
      )}
    </ProjectFrame>
  );
}
