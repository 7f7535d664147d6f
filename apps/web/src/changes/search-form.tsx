import Router from "next/router";
import { type ReactNode, useState } from "react";
import type { Dataset } from "../datasets/dataset-query";
import { ProjectField } from "../datasets/project-field";
import { mutate } from "../graphql/client";
import { graphql } from "../graphql/graphql";
import { Loaded } from "../graphql/loaded";
import { useData } from "../graphql/use-data";
import { OptionFields } from "../options/option-fields";
import { readOptions } from "../options/option-values";
import { type Option, OptionDescription } from "../options/registry";
import { Disclosure, FieldGrid, Input, Select } from "../ui/field";
import { Form, type FormValues } from "../ui/form";

const DetectorsQuery = graphql(
  `query Detectors { detectors { name title summary options { ...OptionDescription } } }`,
  [OptionDescription],
);

const StartSearch = graphql(`
  mutation StartChangePointSearch(
    $datasetId: ID!, $version: Int, $projectId: ID, $method: String, $count: Int, $falseAlarmRate: Float,
    $sequences: SearchedSequences, $calendar: SearchCalendar, $minEvents: Int, $seed: Int, $options: JSON
  ) {
    startChangePointSearch(
      datasetId: $datasetId, version: $version, projectId: $projectId, method: $method, count: $count,
      falseAlarmRate: $falseAlarmRate, sequences: $sequences, calendar: $calendar, minEvents: $minEvents,
      seed: $seed, options: $options
    ) { job { id } error { message } }
  }
`);

const SEQUENCE_CHOICES = [
  { value: "AUTO", label: "Automatic" },
  { value: "SEPARATE", label: "One by one" },
  { value: "JOINT", label: "Jointly, as trials" },
] as const;

const CALENDAR_CHOICES = [
  { value: "AUTO", label: "Allow for it" },
  { value: "OFF", label: "Ignore it" },
];

export function SearchForm({ dataset }: { dataset: Dataset }): ReactNode {
  const result = useData(DetectorsQuery, {}, { immutable: true });
  const [method, setMethod] = useState("auto");
  async function start(values: FormValues, options: readonly Option[]) {
    const { job } = await mutate(StartSearch, {
      datasetId: dataset.id,
      version: dataset.version.number,
      projectId: values.optional("projectId"),
      method,
      count: values.number("count"),
      falseAlarmRate: (values.number("falseAlarms") ?? 5) / 100,
      sequences: SEQUENCE_CHOICES.find(({ value }) => value === values.text("sequences"))?.value,
      calendar: values.text("calendar") === "OFF" ? "OFF" : undefined,
      minEvents: values.number("minEvents"),
      seed: values.number("seed"),
      options: readOptions(values, options),
    });
    await Router.push(`/change-points/${job.id}`);
  }
  return (
    <Loaded result={result}>
      {({ detectors }) => {
        const { summary, options } = detectors.find(({ name }) => name === method) ?? detectors[0];
        const choices = detectors.map(({ name, title }) => ({ value: name, label: title }));
        return (
          <Form submit="Search for changes" onSubmit={(values) => start(values, options)}>
            <FieldGrid>
              <Select
                label="Detector"
                hint={summary}
                choices={choices}
                value={method}
                onChange={(event) => setMethod(event.target.value)}
              />
              <Input
                name="count"
                label="Number of changes"
                hint="Left empty, as many as stand out, which may be none."
                type="number"
                min={0}
                step={1}
                placeholder="Automatic"
              />
              <Input
                name="falseAlarms"
                label="False-alarm rate (%)"
                hint="The chance of reporting a change in steady data."
                type="number"
                min={0}
                max={50}
                defaultValue={5}
              />
              {!dataset.project && <ProjectField teams={dataset.sharedWith} />}
              {dataset.version.sequenceCount > 1 && (
                <Select
                  name="sequences"
                  label="Sequences"
                  hint="Trials share one clock, and change at the same times."
                  choices={SEQUENCE_CHOICES}
                />
              )}
            </FieldGrid>
            <Disclosure title="More options">
              <FieldGrid>
                <Select
                  name="calendar"
                  label="Calendar"
                  hint="Whether nights, weekends, seasons and holidays count as changes."
                  choices={CALENDAR_CHOICES}
                />
                <Input
                  name="minEvents"
                  label="Fewest events"
                  hint="In any one segment."
                  type="number"
                  min={2}
                  step={1}
                  placeholder="Up to 10"
                />
                <Input
                  name="seed"
                  label="Seed"
                  hint="For restarts and simulated thresholds."
                  type="number"
                  min={0}
                  step={1}
                  defaultValue={0}
                />
              </FieldGrid>
              <OptionFields key={method} options={options} />
            </Disclosure>
          </Form>
        );
      }}
    </Loaded>
  );
}
