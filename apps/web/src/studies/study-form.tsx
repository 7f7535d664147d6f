import type { ReactNode } from "react";
import type { Dataset } from "../datasets/dataset-frame";
import { StartDatasetQuestion } from "../forecasts/start-question";
import { mutate } from "../graphql/client";
import { graphql } from "../graphql/graphql";
import { useData } from "../graphql/use-data";
import { Card } from "../ui/card";
import { Checkbox, Disclosure, FieldGrid, Input, TextArea } from "../ui/field";
import { Form, type FormValues } from "../ui/form";
import { setParams } from "../ui/url-state";

const ChoicesQuery = graphql(`
  query StudyChoices($projectId: ID!) {
    models { name needsPositions isDefault }
    datasets(projectId: $projectId, first: 50) { nodes { id name } }
  }
`);

export function StudyForm({ dataset, projectId }: { dataset: Dataset; projectId: string }): ReactNode {
  const choices = useData(ChoicesQuery, { projectId }).data;
  const models = (choices?.models ?? []).filter(
    ({ needsPositions }) => !needsPositions || dataset.version.space !== null,
  );
  const others = (choices?.datasets.nodes ?? []).filter(({ id }) => id !== dataset.id);
  async function start(values: FormValues) {
    const ticked = models.flatMap(({ name }) => (values.checked(`model.${name}`) ? name : []));
    const typed = values
      .text("variants")
      .split("\n")
      .map((line) => line.trim())
      .filter(Boolean);
    if (ticked.length + typed.length === 0) throw new Error("Choose at least one model.");
    const input = { models: [...ticked, ...typed], seeds: values.number("seeds"), events: values.number("events") };
    const ids: string[] = [];
    for (const { id, name } of [dataset, ...others.filter((other) => values.checked(`dataset.${other.id}`))]) {
      const version = id === dataset.id ? dataset.version.number : undefined;
      const variables = { datasetId: id, version, question: "study", input: { ...input, name } };
      ids.push((await mutate(StartDatasetQuestion, variables)).job.id);
    }
    setParams({ job: ids.join(",") });
  }
  return (
    <Card
      title="New study"
      description="Each model is fitted several times, to see which is really better and which was lucky."
    >
      <Form submit="Run study" onSubmit={start}>
        <fieldset>
          <legend className="mb-2 font-medium">Models</legend>
          <div className="grid grid-cols-[repeat(auto-fill,minmax(9rem,1fr))] gap-2">
            {models.map(({ name }) => (
              <Checkbox key={name} label={name} name={`model.${name}`} />
            ))}
          </div>
        </fieldset>
        <TextArea
          label="Models with options"
          name="variants"
          rows={2}
          placeholder="No latent state=hhp:ablation=latent,epochs=20"
          hint="One to a line: a label, a model and its options."
        />
        <FieldGrid>
          <Input
            label="Seeds"
            name="seeds"
            type="number"
            step={1}
            min={1}
            defaultValue={5}
            required
            hint="Fits of each model."
          />
          <Input
            label="Next events"
            name="events"
            type="number"
            step={1}
            min={1}
            hint="Also score forecasts of this many."
          />
        </FieldGrid>
        {others.length > 0 && (
          <Disclosure title="More datasets">
            <FieldGrid>
              {others.map(({ id, name }) => (
                <Checkbox key={id} label={name} name={`dataset.${id}`} />
              ))}
            </FieldGrid>
          </Disclosure>
        )}
      </Form>
    </Card>
  );
}
