import { Lock } from "lucide-react";
import Router from "next/router";
import type { ReactNode } from "react";
import { EndsFields, readEnds } from "../cases/ends-fields";
import { type ChosenDataset, DatasetChoice } from "../datasets/dataset-choice";
import { splitList } from "../format/words";
import { mutate } from "../graphql/client";
import { graphql } from "../graphql/graphql";
import { Loaded } from "../graphql/loaded";
import { useData } from "../graphql/use-data";
import { ModelFields, readModelChoice } from "../options/model-fields";
import type { OptionValues } from "../options/option-values";
import { type Registry, useRegistry } from "../options/registry";
import { type Project, ProjectFrame } from "../projects/project-frame";
import { Card } from "../ui/card";
import { Checkbox, Disclosure, FieldGrid, Input, TextArea } from "../ui/field";
import { Form, type FormValues } from "../ui/form";
import { Empty } from "../ui/states";
import { useParam } from "../ui/url-state";
import { type Run, RunQuery } from "./run-query";

const SetupQuery = graphql(`
  query RunSetup($datasetId: ID!) {
    dataset(id: $datasetId) { version { number sequenceCount isSplit } }
    queues { name workers }
  }
`);

const StartRun = graphql(`
  mutation StartRun($projectId: ID!, $datasetId: ID!, $version: Int, $model: String!, $objective: String!, $options: JSON, $seed: Int, $split: String, $refit: Boolean, $ends: Boolean, $closingMarks: [String!], $device: Device, $name: String, $description: String, $tags: [String!]) {
    startRun(projectId: $projectId, datasetId: $datasetId, version: $version, model: $model, objective: $objective, options: $options, seed: $seed, split: $split, refit: $refit, ends: $ends, closingMarks: $closingMarks, device: $device, name: $name, description: $description, tags: $tags) {
      run { id }
      error { message }
    }
  }
`);

const MOST_SEEDS = 10;

export function NewRunPage(): ReactNode {
  const from = useParam("from");
  const registry = useRegistry();
  const original = useData(RunQuery, { id: from }, { pause: !from });
  return (
    <ProjectFrame title="New run" description="Fit a model to a dataset, and score it on events that it has not seen.">
      {(project) => {
        if (!project.viewerCanEdit)
          return (
            <Card>
              <Empty icon={Lock} title="Viewers cannot start runs">
                Ask an owner of {project.team.name} to make you an editor.
              </Empty>
            </Card>
          );
        const form = (original?: Run) => (
          <Loaded result={registry} height={420}>
            {(registry) => (
              <DatasetChoice project={project}>
                {(dataset, datasetField) => <RunForm {...{ project, original, registry, dataset, datasetField }} />}
              </DatasetChoice>
            )}
          </Loaded>
        );
        return from ? <Loaded result={original}>{({ run }) => form(run)}</Loaded> : form();
      }}
    </ProjectFrame>
  );
}

interface RunFormProps {
  project: Project;
  /** A run whose settings the form begins with. */
  original?: Run;
  registry: Registry;
  dataset: ChosenDataset;
  datasetField: ReactNode;
}

function RunForm({ project, original, registry, dataset, datasetField }: RunFormProps) {
  const datasetId = dataset.id;
  const setup = useData(SetupQuery, { datasetId }).data;
  const version = setup?.dataset.version ?? { number: 1, sequenceCount: 1, isSplit: false };
  const hasGpu = setup?.queues.some(({ name, workers }) => name === "gpu" && workers > 0);
  const model = useParam("model");
  const askedVersion = useParam("version");
  async function start(values: FormValues) {
    const seeds = values.number("seeds") ?? 1;
    const request = {
      ...readModelChoice(values, registry),
      projectId: project.id,
      datasetId,
      version: values.number("version"),
      split: values.optional("split"),
      refit: values.checked("refit"),
      ...readEnds(values),
      device: values.checked("gpu") ? ("GPU" as const) : ("CPU" as const),
      name: values.optional("name"),
      description: values.optional("description"),
      tags: splitList(values.text("tags")),
    };
    const ids: string[] = [];
    for (let offset = 0; offset < seeds; offset++) {
      const { run } = await mutate(
        StartRun,
        { ...request, seed: (values.number("seed") ?? 0) + offset },
        { refresh: false },
      ).catch((error: Error) => {
        throw offset === 0 ? error : new Error(`${error.message} Of the ${seeds} runs, ${offset} had started by then.`);
      });
      ids.push(run.id);
    }
    await Router.push(seeds > 1 ? `/projects/${project.id}/runs` : `/runs/${ids[0]}`);
  }
  const splitBy = version.sequenceCount > 1 ? "by sequence" : "in order of time";
  return (
    <div className="max-w-4xl">
      <Form submit="Start run" onSubmit={start}>
        <Card title="Data">
          <div className="grid grid-cols-1 gap-4 sm:grid-cols-2">
            {datasetField}
            <Input
              label="Split"
              name="split"
              defaultValue={original?.split ?? ""}
              placeholder={version.isSplit ? "The dataset’s own parts" : "70/15/15"}
              hint={`Percentages to train, validate and test on, taken ${splitBy}. Runs are ranked together only with the same split.`}
            />
            {(version.number > 1 || askedVersion) && (
              <Input
                key={datasetId}
                label="Version"
                name="version"
                type="number"
                step={1}
                min={1}
                max={setup && version.number}
                defaultValue={original?.dataset?.id === datasetId ? original.datasetVersion?.number : askedVersion}
                placeholder={setup && `${version.number} (the newest)`}
              />
            )}
            <Checkbox
              label="Refit to all events"
              name="refit"
              defaultChecked={original?.refit}
              hint="After scoring, the model learns from the held-out events too. Choose this for a model that will forecast."
            />
            <EndsFields key={`ends ${datasetId}`} datasetId={datasetId} original={original} />
          </div>
        </Card>
        <Card title="Model">
          <ModelFields
            registry={registry}
            hasPositions={dataset.version.space !== null}
            initial={original ? { ...original, options: original.options as OptionValues } : { model }}
          />
        </Card>
        <Card title="Running">
          <FieldGrid>
            <Input
              label="Seed"
              name="seed"
              type="number"
              step={1}
              min={0}
              defaultValue={original?.seed ?? 0}
              hint="The same seed gives the same result. The split does not depend on it."
            />
            <Input
              label="Number of seeds"
              name="seeds"
              type="number"
              step={1}
              min={1}
              max={MOST_SEEDS}
              defaultValue={1}
              hint="One run for each. The leaderboard shows their mean and spread."
            />
            <Checkbox
              label="Train on a GPU"
              name="gpu"
              defaultChecked={original?.device === "GPU"}
              hint={
                hasGpu
                  ? "Worth it for large neural models."
                  : "No worker with a GPU is connected, so the run would wait for one."
              }
            />
          </FieldGrid>
          <Disclosure title="Name, tags and description">
            <div className="grid grid-cols-1 gap-4 sm:grid-cols-2">
              <Input label="Name" name="name" hint="By default, the model and the dataset." />
              <Input label="Tags" name="tags" defaultValue={original?.tags.join(", ")} hint="Separated by commas." />
            </div>
            <TextArea label="Description" name="description" />
          </Disclosure>
        </Card>
      </Form>
    </div>
  );
}
