import { Sparkles } from "lucide-react";
import Router from "next/router";
import type { ReactNode } from "react";
import { ProjectField } from "../datasets/project-field";
import { mutate } from "../graphql/client";
import { graphql } from "../graphql/graphql";
import { Button } from "../ui/button";
import { FormDialog } from "../ui/dialog";

const StartAnalysis = graphql(`
  mutation StartAnalysis($datasetId: ID!, $version: Int, $projectId: ID) {
    startAnalysis(datasetId: $datasetId, version: $version, projectId: $projectId) { job { id } error { message } }
  }
`);

export interface AnalyzeButtonProps {
  datasetId: string;
  version?: number;
  /** For another team's dataset, the teams that it is shared with. The user then picks a project of theirs. */
  sharedWith?: readonly { id: string }[];
}

const LOOK = { variant: "primary", icon: Sparkles, children: "Full analysis" } as const;

/** Starts a full analysis with its defaults, and goes to the report. */
export function AnalyzeButton({ sharedWith, ...target }: AnalyzeButtonProps): ReactNode {
  async function start(projectId?: string) {
    const { job } = await mutate(StartAnalysis, { ...target, projectId });
    await Router.push(`/reports/${job.id}`);
  }
  if (!sharedWith) return <Button {...LOOK} onClick={() => start()} />;
  return (
    <FormDialog
      button={LOOK}
      title="Analyse this dataset"
      submit="Start"
      onSubmit={(values) => start(values.text("projectId"))}
    >
      <ProjectField teams={sharedWith} />
    </FormDialog>
  );
}
