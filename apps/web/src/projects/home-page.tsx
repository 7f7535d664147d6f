import { Play, Upload } from "lucide-react";
import type { ReactNode } from "react";
import { ActivityFeed } from "../collaboration/activity-feed";
import { DatasetTable } from "../datasets/dataset-table";
import { RunTable } from "../runs/run-table";
import { LinkButton } from "../ui/button";
import { Card, Columns, Stack } from "../ui/card";
import { NextStep } from "./next-step";
import { ProjectFrame } from "./project-frame";
import { RecentResults } from "./recent-results";

export function HomePage(): ReactNode {
  return (
    <ProjectFrame
      actions={({ id }) => (
        <>
          <LinkButton icon={Upload} href={`/projects/${id}/datasets/new`}>
            Upload
          </LinkButton>
          <LinkButton icon={Play} href={`/projects/${id}/runs/new`}>
            New run
          </LinkButton>
        </>
      )}
    >
      {(project) => {
        const all = (section: string) => (
          <LinkButton variant="quiet" href={`/projects/${project.id}/${section}`}>
            All {section}
          </LinkButton>
        );
        return (
          <>
            {project.viewerCanEdit && <NextStep project={project} />}
            <Columns aside>
              <Stack>
                <Card flush title="Recent runs" actions={all("runs")}>
                  <RunTable brief filter={{ projectId: project.id }} />
                </Card>
                <RecentResults projectId={project.id} />
                <Card flush title="Datasets" actions={all("datasets")}>
                  <DatasetTable brief filter={{ projectId: project.id }} />
                </Card>
              </Stack>
              <Card flush title="Activity" actions={all("activity")}>
                <ActivityFeed brief size={8} filter={{ projectId: project.id }} />
              </Card>
            </Columns>
          </>
        );
      }}
    </ProjectFrame>
  );
}
