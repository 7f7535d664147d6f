import type { ReactNode } from "react";
import { TrashedNotice } from "../collaboration/trash-actions";
import { graphql, type ResultOf } from "../graphql/graphql";
import { LoadedPage } from "../graphql/loaded";
import { useData } from "../graphql/use-data";
import { Page } from "../ui/page";
import { Notice } from "../ui/states";
import { useParam } from "../ui/url-state";

const ProjectQuery = graphql(`
  query Project($id: ID!) {
    project(id: $id) { id name description trashedAt datasetCount runCount viewerCanEdit viewerCanManage team { id name } }
  }
`);

export type Project = ResultOf<typeof ProjectQuery>["project"];

export interface ProjectFrameProps {
  /** By default the project's name and description head the page. */
  title?: string;
  description?: string;
  /** Shown to those who can edit the project. */
  actions?: (project: Project) => ReactNode;
  /** The page is a form that only editors can send, so others are told that instead. */
  takesEditor?: boolean;
  children: (project: Project) => ReactNode;
}

/** The header of the pages under /projects/ID. */
export function ProjectFrame({ title, description, actions, takesEditor, children }: ProjectFrameProps): ReactNode {
  const result = useData(ProjectQuery, { id: useParam("id") });
  return (
    <LoadedPage result={result}>
      {({ project }) => (
        <Page
          title={title ?? project.name}
          description={title ? description : project.description}
          project={project}
          actions={project.viewerCanEdit && actions?.(project)}
        >
          {project.trashedAt && <TrashedNotice kind="project" id={project.id} canRestore={project.viewerCanManage} />}
          {takesEditor && !project.viewerCanEdit
            ? !project.trashedAt && <Notice>This takes an editor of the project.</Notice>
            : children(project)}
        </Page>
      )}
    </LoadedPage>
  );
}
