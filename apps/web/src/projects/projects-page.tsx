import { plural } from "@aftershock/report";
import { FolderOpen, Plus } from "lucide-react";
import Link from "next/link";
import Router from "next/router";
import type { ReactNode } from "react";
import { SharedDatasets } from "../datasets/dataset-table";
import { mutate } from "../graphql/client";
import { graphql } from "../graphql/graphql";
import { Loaded } from "../graphql/loaded";
import { PageInfo } from "../graphql/page-info";
import { useData } from "../graphql/use-data";
import { useSession } from "../shell/session";
import { Card } from "../ui/card";
import { FormDialog } from "../ui/dialog";
import { choicesOf, Input, Select, TextArea } from "../ui/field";
import type { FormValues } from "../ui/form";
import { Page } from "../ui/page";
import { Pager, usePaging } from "../ui/paging";
import { Empty } from "../ui/states";

const ProjectsQuery = graphql(
  `
  query Projects($first: Int!, $after: String) {
    projects(first: $first, after: $after) {
      nodes { id name description datasetCount runCount team { name } }
      pageInfo { ...PageInfo }
      totalCount
    }
  }
`,
  [PageInfo],
);

const CreateProject = graphql(`
  mutation CreateProject($name: String!, $description: String, $teamId: ID) {
    createProject(name: $name, description: $description, teamId: $teamId) { project { id } error { message } }
  }
`);

async function createProject(values: FormValues) {
  const { project } = await mutate(CreateProject, {
    name: values.text("name"),
    description: values.text("description"),
    teamId: values.optional("team"),
  });
  await Router.push(`/projects/${project.id}`);
}

export function ProjectsPage(): ReactNode {
  const { teams } = useSession();
  const editable = teams.filter(({ viewerRole }) => viewerRole !== "VIEWER");
  const paging = usePaging(null, 24);
  const result = useData(ProjectsQuery, paging.variables);
  const create = (
    <FormDialog
      title="New project"
      submit="Create project"
      button={{ variant: "primary", icon: Plus, children: "New project" }}
      onSubmit={createProject}
    >
      <Input label="Name" name="name" required />
      <TextArea label="Description" name="description" hint="Optional. What question is it meant to answer?" />
      {editable.length > 1 && (
        <Select label="Team" name="team" choices={choicesOf(editable)} hint="Everyone in the team will see it." />
      )}
    </FormDialog>
  );
  return (
    <Page title="Projects" actions={create}>
      <Loaded result={result}>
        {({ projects }) => (
          <>
            {projects.nodes.length === 0 && (
              <Card>
                <Empty icon={FolderOpen} title="No projects yet">
                  A project holds datasets of events and the models fitted to them. Create one to begin.
                </Empty>
              </Card>
            )}
            <ul className="grid grid-cols-1 gap-4 empty:hidden sm:grid-cols-2 xl:grid-cols-3">
              {projects.nodes.map((project) => (
                <li key={project.id}>
                  <Link
                    href={`/projects/${project.id}`}
                    className="flex h-full flex-col rounded-lg border bg-surface p-4 transition hover:border-line-strong hover:shadow-sm"
                  >
                    <span className="truncate text-muted text-xs">{project.team.name}</span>
                    <span className="truncate font-semibold text-base">{project.name}</span>
                    <span className="mt-1 line-clamp-2 text-muted">{project.description}</span>
                    <span className="mt-auto pt-4 tabular-nums">
                      {plural(project.datasetCount, "dataset")} · {plural(project.runCount, "run")}
                    </span>
                  </Link>
                </li>
              ))}
            </ul>
            <Pager paging={paging} connection={projects} />
          </>
        )}
      </Loaded>
      {teams.map((team) => (
        <SharedDatasets key={team.id} team={team} />
      ))}
    </Page>
  );
}
