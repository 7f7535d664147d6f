import { Box } from "lucide-react";
import Router from "next/router";
import { type ReactNode, useState } from "react";
import { mutate } from "../graphql/client";
import { Loaded } from "../graphql/loaded";
import { useData } from "../graphql/use-data";
import { FormDialog } from "../ui/dialog";
import { Checkbox, choicesOf, Input, Select } from "../ui/field";
import type { FormValues } from "../ui/form";
import { AddModelVersion, CreateNamedModel } from "./mutations";
import { NamedModelChoicesQuery } from "./named-model-choices";

export interface NameModelButtonProps {
  run: { id: string; project: { id: string } };
  label?: string;
}

/** Makes a run that has succeeded the first version of a new named model, or the next of an existing one. */
export function NameModelButton({ run, label = "Name this model" }: NameModelButtonProps): ReactNode {
  async function save(values: FormValues) {
    const chosen = values.optional("namedModel");
    if (chosen)
      await mutate(AddModelVersion, { namedModelId: chosen, runId: run.id, promote: values.checked("promote") });
    const id =
      chosen ??
      (await mutate(CreateNamedModel, { projectId: run.project.id, name: values.text("name"), runId: run.id }))
        .namedModel.id;
    await Router.push(`/models/${id}`);
  }
  return (
    <FormDialog
      title="Name this model"
      description="Scripts and schedules use a name's current version, whichever run that is."
      submit="Save"
      button={{ icon: Box, children: label }}
      onSubmit={save}
    >
      <NameFields projectId={run.project.id} />
    </FormDialog>
  );
}

function NameFields({ projectId }: { projectId: string }) {
  const [chosen, setChosen] = useState("");
  return (
    <Loaded result={useData(NamedModelChoicesQuery, { projectId })} height={56}>
      {({ namedModels: { nodes } }) => (
        <>
          {nodes.length > 0 && (
            <Select
              label="Named model"
              name="namedModel"
              value={chosen}
              onChange={({ target }) => setChosen(target.value)}
              choices={[{ value: "", label: "A new one" }, ...choicesOf(nodes)]}
            />
          )}
          {chosen ? (
            <Checkbox label="Make it the current version" name="promote" defaultChecked />
          ) : (
            <Input label="Name" name="name" required />
          )}
        </>
      )}
    </Loaded>
  );
}
