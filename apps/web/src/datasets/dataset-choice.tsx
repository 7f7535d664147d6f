import { plural } from "@aftershock/report";
import { Database } from "lucide-react";
import type { ReactNode } from "react";
import { graphql, type ResultOf } from "../graphql/graphql";
import { Loaded } from "../graphql/loaded";
import { useData } from "../graphql/use-data";
import { LinkButton } from "../ui/button";
import { Card } from "../ui/card";
import { choicesOf, Select } from "../ui/field";
import { Empty } from "../ui/states";
import { setParams, useUrlState } from "../ui/url-state";

export const DatasetChoiceFields = graphql(
  `fragment DatasetChoice on Dataset { id name version { id eventCount clock { unit } space { __typename } } }`,
);

const DatasetChoicesQuery = graphql(
  `
  query DatasetChoices($projectId: ID!, $teamId: ID!) {
    own: datasets(projectId: $projectId, first: 200) { nodes { ...DatasetChoice } }
    shared: datasets(sharedWithTeamId: $teamId, first: 100) { nodes { ...DatasetChoice } }
  }
`,
  [DatasetChoiceFields],
);

export type ChosenDataset = ResultOf<typeof DatasetChoiceFields>;

export interface DatasetChoiceProps {
  project: { id: string; team: { id: string } };
  /** The dataset to offer first. */
  initial?: string;
  /** Is handed the chosen dataset, and the field that chooses it. */
  children: (dataset: ChosenDataset, field: ReactNode) => ReactNode;
}

/** For a form about one of the datasets that a project can use. The choice is kept in `?dataset=`. */
export function DatasetChoice({ project, initial, children }: DatasetChoiceProps): ReactNode {
  const [chosen] = useUrlState("dataset", initial);
  return (
    <Loaded result={useData(DatasetChoicesQuery, { projectId: project.id, teamId: project.team.id })} height={320}>
      {({ own, shared }) => {
        const datasets = [...own.nodes, ...shared.nodes];
        const dataset = datasets.find(({ id }) => id === chosen) ?? datasets[0];
        if (!dataset) {
          const upload = (
            <LinkButton variant="primary" href={`/projects/${project.id}/datasets/new`}>
              Upload a file
            </LinkButton>
          );
          return (
            <Card>
              <Empty icon={Database} title="This project has no dataset yet" action={upload} />
            </Card>
          );
        }
        return children(
          dataset,
          <Select
            label="Dataset"
            value={dataset.id}
            onChange={({ target }) => setParams({ dataset: target.value, version: "" })}
            choices={choicesOf(datasets)}
            hint={`${plural(dataset.version.eventCount, "event")} in its newest version.`}
          />,
        );
      }}
    </Loaded>
  );
}
