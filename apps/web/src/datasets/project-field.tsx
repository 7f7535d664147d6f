import type { ReactNode } from "react";
import { graphql } from "../graphql/graphql";
import { Loaded } from "../graphql/loaded";
import { useData } from "../graphql/use-data";
import { choicesOf, Select } from "../ui/field";

const OwnProjectsQuery = graphql(`
  query OwnProjects { projects(first: 200) { nodes { id name viewerCanEdit team { id } } } }
`);

/** The form field `projectId`: where work on a dataset that is shared with `teams` is to be kept. */
export function ProjectField({ teams }: { teams: readonly { id: string }[] }): ReactNode {
  return (
    <Loaded result={useData(OwnProjectsQuery, {})} height={56}>
      {({ projects }) => {
        const usable = projects.nodes.filter(
          ({ viewerCanEdit, team }) => viewerCanEdit && teams.some(({ id }) => id === team.id),
        );
        const hint =
          usable.length > 0
            ? "The dataset is another team's, so the results go to a project of yours."
            : "First create a project in a team that this dataset is shared with.";
        return <Select label="Project" name="projectId" required choices={choicesOf(usable)} hint={hint} />;
      }}
    </Loaded>
  );
}
