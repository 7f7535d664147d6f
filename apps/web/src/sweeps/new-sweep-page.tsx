import Router from "next/router";
import { type ReactNode, useState } from "react";
import { EndsFields, readEnds } from "../cases/ends-fields";
import { type ChosenDataset, DatasetChoice } from "../datasets/dataset-choice";
import { splitList } from "../format/words";
import { mutate } from "../graphql/client";
import { graphql } from "../graphql/graphql";
import { Loaded } from "../graphql/loaded";
import { ModelFields, readModelChoice } from "../options/model-fields";
import { type Registry, useRegistry } from "../options/registry";
import { ProjectFrame } from "../projects/project-frame";
import { Card } from "../ui/card";
import { Checkbox, FieldGrid, Input } from "../ui/field";
import { Form, type FormValues } from "../ui/form";
import { useParam } from "../ui/url-state";
import { DimensionFields, readDimensions } from "./dimension-fields";

const StartSweep = graphql(`
  mutation StartSweep(
    $projectId: ID!, $datasetId: ID!, $name: String, $model: String!, $objective: String, $options: JSON,
    $dimensions: [SweepDimensionInput!], $seeds: [Int!], $draws: Int, $concurrency: Int, $stopWeakAfter: Int, $device: Device,
    $ends: Boolean, $closingMarks: [String!]
  ) {
    startSweep(
      projectId: $projectId, datasetId: $datasetId, name: $name, model: $model, objective: $objective, options: $options,
      dimensions: $dimensions, seeds: $seeds, draws: $draws, concurrency: $concurrency, stopWeakAfter: $stopWeakAfter, device: $device,
      ends: $ends, closingMarks: $closingMarks
    ) { sweep { id } error { message } }
  }
`);

/** `auto`, the usual default, makes its own choices and so leaves little to vary. */
const FIRST_MODEL = "hhp";

export function NewSweepPage(): ReactNode {
  const registry = useRegistry();
  return (
    <ProjectFrame
      takesEditor
      title="New sweep"
      description="Each trial is a run. They are ranked on validation events, so the test score stays honest."
    >
      {(project) => (
        <Loaded result={registry} height={320}>
          {(registry) => (
            <DatasetChoice project={project}>
              {(dataset, datasetField) => <SweepForm projectId={project.id} {...{ registry, dataset, datasetField }} />}
            </DatasetChoice>
          )}
        </Loaded>
      )}
    </ProjectFrame>
  );
}

interface SweepFormProps {
  projectId: string;
  registry: Registry;
  dataset: ChosenDataset;
  datasetField: ReactNode;
}

function SweepForm({ projectId, registry, dataset, datasetField }: SweepFormProps) {
  const initial = useParam("model") || FIRST_MODEL;
  const [name, setName] = useState(initial);
  const model = registry.models.find((each) => each.name === name) ?? registry.models[0];
  async function start(values: FormValues) {
    const { sweep } = await mutate(
      StartSweep,
      {
        projectId,
        datasetId: dataset.id,
        ...readModelChoice(values, registry),
        ...readEnds(values),
        name: values.optional("name"),
        dimensions: readDimensions(values, model.options),
        seeds: splitList(values.text("seeds")).map(Number),
        draws: values.number("draws"),
        concurrency: values.number("concurrency"),
        stopWeakAfter: values.number("stopWeakAfter"),
        device: values.checked("gpu") ? "GPU" : "CPU",
      },
      { refresh: false },
    );
    await Router.push(`/sweeps/${sweep.id}`);
  }
  const whole = { type: "number", min: 1, step: 1 };
  return (
    <div className="max-w-4xl">
      <Form submit="Start sweep" onSubmit={start}>
        <Card title="What to train">
          <div className="grid grid-cols-1 gap-4 sm:grid-cols-2">
            {datasetField}
            <Input label="Name" name="name" placeholder={`${model.name} sweep on ${dataset.name}`} />
            <EndsFields key={dataset.id} datasetId={dataset.id} />
          </div>
          <ModelFields
            registry={registry}
            initial={{ model: initial }}
            hasPositions={dataset.version.space !== null}
            onModelChange={(chosen) => setName(chosen.name)}
          />
        </Card>
        <Card
          title="What to vary"
          description="Lists alone make a grid of every combination. With a range, combinations are drawn at random."
        >
          <DimensionFields key={model.name} options={model.options} />
        </Card>
        <Card title="How to search">
          <FieldGrid>
            <Input
              label="Seeds"
              name="seeds"
              required
              defaultValue="0"
              pattern="\s*\d{1,9}(\s*,\s*\d{1,9})*\s*"
              title="Whole numbers, separated by commas"
              hint="Each combination is trained once with each. Try 0, 1, 2 to see how much is chance."
            />
            <Input
              label="Random draws"
              name="draws"
              {...whole}
              placeholder="20, if there is a range"
              hint="How many combinations to draw. A sweep has at most 200 trials."
            />
            <Input
              label="Trials at once"
              name="concurrency"
              {...whole}
              max={32}
              defaultValue={4}
              hint="Fewer leaves workers free for others."
            />
            {model.neural && (
              <Input
                label="Stop weak trials from epoch"
                name="stopWeakAfter"
                {...whole}
                placeholder="Never"
                hint="A trial below the median of the others at the same epoch is stopped."
              />
            )}
            {model.neural && (
              <Checkbox label="Train on a GPU" name="gpu" hint="Trials wait until a GPU worker is connected." />
            )}
          </FieldGrid>
        </Card>
      </Form>
    </div>
  );
}
