import { Download, FilePlus, Play } from "lucide-react";
import Router from "next/router";
import type { ReactNode } from "react";
import { EditLabels } from "../collaboration/labels";
import { TrashButton } from "../collaboration/trash-actions";
import { DashboardButton } from "../dashboards/dashboard-button";
import { mutate } from "../graphql/client";
import { graphql } from "../graphql/graphql";
import { AnalyzeButton } from "../report/analyze-button";
import { LinkButton } from "../ui/button";
import { FormDialog } from "../ui/dialog";
import { Menu } from "../ui/menu";
import { CalendarButton, canCorrect, RestoreVersionButton } from "./corrections";
import type { Dataset } from "./dataset-query";
import { ProjectField } from "./project-field";
import { ShareButton } from "./share-button";

const UpdateDataset = graphql(`
  mutation UpdateDataset($id: ID!, $name: String, $description: String, $tags: [String!]) {
    updateDataset(id: $id, name: $name, description: $description, tags: $tags) { error { message } }
  }
`);

export function DatasetActions({ dataset }: { dataset: Dataset }): ReactNode {
  const { id, version, viewerCanEdit } = dataset;
  const files = [
    { label: "CSV", href: version.csvUrl },
    { label: "EasyTPP JSON", href: version.easyTppUrl },
    { label: "Parquet", href: version.parquetUrl },
  ];
  return (
    <>
      {(viewerCanEdit || !dataset.project) && (
        <AnalyzeButton
          datasetId={id}
          version={version.number}
          sharedWith={dataset.project ? undefined : dataset.sharedWith}
        />
      )}
      {dataset.project && <DashboardButton projectId={dataset.project.id} datasetId={id} canCreate={viewerCanEdit} />}
      <NewRunButton dataset={dataset} />
      {viewerCanEdit && (
        <LinkButton icon={FilePlus} href={`/datasets/${id}/append`}>
          Append
        </LinkButton>
      )}
      {canCorrect(dataset) && <CalendarButton dataset={dataset} />}
      {viewerCanEdit && !canCorrect(dataset) && <RestoreVersionButton spelled datasetId={id} number={version.number} />}
      <Menu button={{ icon: Download, children: "Export" }} items={files} />
      {dataset.viewerCanManage && <ShareButton dataset={dataset} />}
      {viewerCanEdit && (
        <EditLabels noun="dataset" labels={dataset} onSave={(labels) => mutate(UpdateDataset, { id, ...labels })} />
      )}
      {dataset.viewerCanRestore && !dataset.trashedAt && <TrashButton kind="dataset" id={id} />}
    </>
  );
}

function NewRunButton({ dataset }: { dataset: Dataset }) {
  const { id, project, sharedWith, viewerCanEdit, version, versionCount } = dataset;
  const earlier = version.number < versionCount ? `&version=${version.number}` : "";
  const hrefIn = (projectId: string) => `/projects/${projectId}/runs/new?dataset=${id}${earlier}`;
  if (project)
    return (
      viewerCanEdit && (
        <LinkButton icon={Play} href={hrefIn(project.id)}>
          New run
        </LinkButton>
      )
    );
  return (
    <FormDialog
      title="Fit a model to this dataset"
      submit="Continue"
      button={{ icon: Play, children: "New run" }}
      onSubmit={(values) => Router.push(hrefIn(values.text("projectId")))}
    >
      <ProjectField teams={sharedWith} />
    </FormDialog>
  );
}
