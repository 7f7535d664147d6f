import { Ban, Download, Repeat } from "lucide-react";
import Link from "next/link";
import Router from "next/router";
import type { ReactNode } from "react";
import { EditLabels } from "../collaboration/labels";
import { SharePageButton } from "../collaboration/share-page-button";
import { TrashButton } from "../collaboration/trash-actions";
import { mutate } from "../graphql/client";
import { graphql } from "../graphql/graphql";
import { NameModelButton } from "../named-models/name-model-button";
import { isActive } from "../ui/badge";
import { FormDialog } from "../ui/dialog";
import { Input } from "../ui/field";
import type { FormValues } from "../ui/form";
import { Menu } from "../ui/menu";
import type { Run } from "./run-query";

const CancelRun = graphql(`mutation CancelRun($id: ID!) { cancelRun(id: $id) { error { message } } }`);
const RepeatRun = graphql(
  `mutation RepeatRun($id: ID!, $seed: Int) { repeatRun(id: $id, seed: $seed) { run { id } error { message } } }`,
);
const UpdateRun = graphql(`
  mutation UpdateRun($id: ID!, $name: String, $description: String, $tags: [String!]) {
    updateRun(id: $id, name: $name, description: $description, tags: $tags) { error { message } }
  }
`);

export function RunActions({ run }: { run: Run }): ReactNode {
  const { id, viewerCanEdit } = run;
  const files = Object.entries({
    "Model (safetensors)": run.modelUrl,
    "Results (JSON)": run.reportUrl,
    "Learning curve (CSV)": run.epoch > 0 && run.epochsUrl,
  }).flatMap(([label, href]) => (href ? [{ label, href }] : []));
  return (
    <>
      {viewerCanEdit && isActive(run.status) && (
        <FormDialog
          danger
          title="Stop this run?"
          description="It keeps its learning curve, but gets no model and no scores."
          submit="Stop the run"
          button={{ icon: Ban, children: "Stop" }}
          onSubmit={() => mutate(CancelRun, { id })}
        />
      )}
      {viewerCanEdit && run.dataset && <RepeatButton run={run} />}
      {viewerCanEdit && run.status === "SUCCEEDED" && <NameModelButton run={run} />}
      {files.length > 0 && <Menu button={{ icon: Download, children: "Download" }} items={files} />}
      <SharePageButton teamId={run.project.team.id} />
      {viewerCanEdit && (
        <EditLabels noun="run" labels={run} onSave={(labels) => mutate(UpdateRun, { id, ...labels })} />
      )}
      {run.viewerCanRestore && !run.trashedAt && <TrashButton kind="run" id={id} />}
    </>
  );
}

function RepeatButton({ run: { id, seed, project, dataset } }: { run: Run }) {
  async function repeat(values: FormValues) {
    const { run } = await mutate(RepeatRun, { id, seed: values.number("seed") }, { refresh: false });
    await Router.push(`/runs/${run.id}`);
  }
  const description = (
    <>
      With the same data, model and options. Or{" "}
      <Link className="link" href={`/projects/${project.id}/runs/new?from=${id}&dataset=${dataset?.id}`}>
        change them first
      </Link>
      .
    </>
  );
  return (
    <FormDialog
      title="Repeat this run"
      description={description}
      submit="Start run"
      button={{ icon: Repeat, children: "Repeat" }}
      onSubmit={repeat}
    >
      <Input
        label="Seed"
        name="seed"
        type="number"
        step={1}
        min={0}
        required
        defaultValue={seed + 1}
        hint={`A new seed shows how much of the score is chance. Seed ${seed} reproduces this run.`}
      />
    </FormDialog>
  );
}
