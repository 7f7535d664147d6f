import { Share2 } from "lucide-react";
import { type ReactNode, useId } from "react";
import { RemovalButton } from "../collaboration/dependents";
import { mutate } from "../graphql/client";
import { graphql } from "../graphql/graphql";
import { useData } from "../graphql/use-data";
import { DialogButton } from "../ui/dialog";
import { Input } from "../ui/field";
import { Form, type FormValues } from "../ui/form";
import type { Dataset } from "./dataset-query";

const OwnTeamsQuery = graphql(`query OwnTeams { teams(first: 200) { nodes { id name } } }`);
const ShareDataset = graphql(
  `mutation ShareDataset($id: ID!, $teamId: ID!) { shareDataset(id: $id, teamId: $teamId) { error { message } } }`,
);
const UnshareDataset = graphql(
  `mutation UnshareDataset($id: ID!, $teamId: ID!) { unshareDataset(id: $id, teamId: $teamId) { error { message } } }`,
);

export function ShareButton({ dataset }: { dataset: Dataset }): ReactNode {
  return (
    <DialogButton
      title="Share with another team"
      description="They can read every version and fit models in their own projects. They cannot change it, or see your runs or the uploaded files."
      button={{ icon: Share2, children: "Share" }}
    >
      {() => <Sharing dataset={dataset} />}
    </DialogButton>
  );
}

function Sharing({ dataset: { id, team, sharedWith } }: { dataset: Dataset }) {
  const suggestions = useId();
  const ownTeams = useData(OwnTeamsQuery, {}).data?.teams.nodes ?? [];
  const unshared = ownTeams.filter((own) => ![team, ...sharedWith].some((other) => other.id === own.id));
  async function share(values: FormValues, form: HTMLFormElement) {
    await mutate(ShareDataset, { id, teamId: values.text("teamId").trim() });
    form.reset();
  }
  return (
    <>
      <Form submit="Share" onSubmit={share}>
        <Input
          label="Team id"
          name="teamId"
          required
          autoComplete="off"
          list={suggestions}
          hint="Its members find it on their team's page. Your own teams are suggested."
        />
        <datalist id={suggestions}>
          {unshared.map((own) => (
            <option key={own.id} value={own.id} label={own.name} />
          ))}
        </datalist>
      </Form>
      {sharedWith.length > 0 && (
        <ul aria-label="Shared with" className="divide-y border-t">
          {sharedWith.map((other) => (
            <li key={other.id} className="flex items-center justify-between gap-3 py-1.5">
              <span className="min-w-0 truncate">{other.name}</span>
              <RemovalButton
                isUndoable
                subject={{ kind: "dataset", id, teamId: other.id }}
                title={`Stop sharing with ${other.name}?`}
                description="They keep their runs and results. Their schedules and monitors of it are paused."
                submit="Stop sharing"
                button={{ variant: "quiet", children: "Stop sharing" }}
                onRemove={() => mutate(UnshareDataset, { id, teamId: other.id })}
              />
            </li>
          ))}
        </ul>
      )}
    </>
  );
}
