import { type ReactNode, useState } from "react";
import { client, describeError } from "../graphql/client";
import { graphql, type ResultOf } from "../graphql/graphql";
import { Button, type ButtonLook } from "../ui/button";
import { Dialog } from "../ui/dialog";
import { Form } from "../ui/form";
import { Notice } from "../ui/states";

const DEPENDENTS = {
  project: graphql(`query ProjectDependents($id: ID!) { thing: project(id: $id) { dependents { id title effect } } }`),
  run: graphql(`query RunDependents($id: ID!) { thing: run(id: $id) { dependents { id title effect } } }`),
  schedule: graphql(
    `query ScheduleDependents($id: ID!) { thing: schedule(id: $id) { dependents { id title effect } } }`,
  ),
  namedModel: graphql(
    `query NamedModelDependents($id: ID!) { thing: namedModel(id: $id) { dependents { id title effect } } }`,
  ),
  dataset: graphql(
    `query DatasetDependents($id: ID!, $teamId: ID) { thing: dataset(id: $id) { dependents(teamId: $teamId) { id title effect } } }`,
  ),
};

type Dependent = ResultOf<typeof DEPENDENTS.dataset>["thing"]["dependents"][number];

export interface RemovalButtonProps {
  /** With `teamId`, it is the sharing of a dataset with that team that goes. */
  subject: { kind: keyof typeof DEPENDENTS; id: string; teamId?: string };
  button: ButtonLook;
  title: string;
  description?: string;
  submit: string;
  /** It can be undone, so no question is asked where nothing depends on it. */
  isUndoable?: boolean;
  onRemove(): Promise<unknown>;
}

/** A button that trashes, deletes or unshares something, after naming what depends on it. */
export function RemovalButton({
  subject,
  button,
  submit,
  isUndoable,
  onRemove,
  ...dialog
}: RemovalButtonProps): ReactNode {
  const [dependents, setDependents] = useState<Dependent[]>();
  const close = () => setDependents(undefined);
  async function begin() {
    const { kind, ...variables } = subject;
    const query = DEPENDENTS[kind] as typeof DEPENDENTS.dataset;
    const { data, error } = await client.query(query, variables, { requestPolicy: "network-only" });
    if (error) throw new Error(describeError(error));
    const found = data?.thing.dependents ?? [];
    if (found.length === 0 && isUndoable) await onRemove();
    else setDependents(found);
  }
  return (
    <>
      <Button {...button} onClick={begin} />
      {dependents && (
        <Dialog {...dialog} onClose={close}>
          <Form danger submit={submit} onCancel={close} onSubmit={() => onRemove().then(close)}>
            {dependents.length > 0 && <DependentList dependents={dependents} />}
          </Form>
        </Dialog>
      )}
    </>
  );
}

function DependentList({ dependents }: { dependents: Dependent[] }) {
  return (
    <Notice tone="warn">
      <p className="font-medium">These depend on it:</p>
      <ul aria-label="What depends on it" className="mt-1 flex list-disc flex-col gap-1 pl-5">
        {dependents.map(({ id, title, effect }, place) => (
          <li key={id ?? place} className="break-words">
            {id ? "The" : "A"} {title}. <span className="text-muted">{effect}</span>
          </li>
        ))}
      </ul>
    </Notice>
  );
}
