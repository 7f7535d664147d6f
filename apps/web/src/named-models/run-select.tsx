import type { ReactNode } from "react";
import { graphql } from "../graphql/graphql";
import { Loaded } from "../graphql/loaded";
import { useData } from "../graphql/use-data";
import { choicesOf, Select } from "../ui/field";

const SucceededRunsQuery = graphql(`
  query SucceededRuns($projectId: ID!) { runs(projectId: $projectId, statuses: [SUCCEEDED], first: 100) { nodes { id name } } }
`);

export interface RunSelectProps {
  projectId: string;
  label: string;
  /** What to call the choice of no run. Without it a run is required. */
  none?: string;
}

/** The field `run`: one of a project's latest runs that have a model. */
export function RunSelect({ projectId, label, none }: RunSelectProps): ReactNode {
  return (
    <Loaded result={useData(SucceededRunsQuery, { projectId })} height={76}>
      {({ runs }) => (
        <Select
          label={label}
          name="run"
          required={!none}
          choices={[...choicesOf(runs.nodes), ...(none ? [{ value: "", label: none }] : [])]}
          hint="The project's runs that have succeeded, the newest first."
        />
      )}
    </Loaded>
  );
}
