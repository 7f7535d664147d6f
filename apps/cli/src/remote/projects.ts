import { graphql } from "@aftershock/client";
import type { Command } from "commander";
import { inert, type OutputFlags, printResult, withOutput } from "../output";
import { remote } from "./connect";
import { addLifecycle } from "./lifecycle";
import { type ListFlags, printList, withLimit } from "./listing";

const Projects = graphql(`query Projects($teamId: ID, $search: String, $trashed: Boolean, $first: Int, $after: String) {
  projects(teamId: $teamId, search: $search, trashed: $trashed, first: $first, after: $after) {
    nodes { id name description datasetCount runCount createdAt team { id name } }
    pageInfo { hasNextPage endCursor }
  }
}`);

export function registerProjects(program: Command): void {
  const projects = program.command("projects").description("create, list and change projects");

  const create = projects
    .command("create")
    .description("create a project")
    .argument("<name>")
    .option("--team <id>", "the team that it belongs to (default: your own)")
    .option("--description <text>", "what it is about");
  withOutput(create, "projects create Seismology --json").action(
    remote(async (client, name: string, flags: OutputFlags & { team?: string; description?: string }) => {
      const project = await client.createProject(name, { teamId: flags.team, description: flags.description });
      printResult(flags, project, ({ id, team }) => inert(`Created the project ${id} in the team ${team.name}.`));
    }),
  );

  const list = projects
    .command("list")
    .description("list projects, the newest first")
    .option("--team <id>", "only this team's")
    .option("--search <words>", "only those with these words")
    .option("--trashed", "those in the trash");
  withOutput(withLimit(list), "projects list").action(
    remote((client, flags: ListFlags & { team?: string; search?: string; trashed?: boolean }) => {
      const variables = { teamId: flags.team, search: flags.search, trashed: flags.trashed };
      return printList(client, { name: "projects", query: Projects, variables }, flags, {
        Id: (project) => project.id,
        Name: (project) => project.name,
        Team: (project) => project.team.name,
        Datasets: (project) => project.datasetCount,
        Runs: (project) => project.runCount,
      });
    }),
  );

  addLifecycle(projects, "Project");
}
