import type { ReactNode } from "react";
import type { ChosenDataset } from "../datasets/dataset-choice";
import type { VariablesOf } from "../graphql/graphql";
import { Loaded } from "../graphql/loaded";
import { useData } from "../graphql/use-data";
import { NamedModelChoicesQuery } from "../named-models/named-model-choices";
import { useRegistry } from "../options/registry";
import { Card } from "../ui/card";
import { choicesOf, FieldGrid, Input, Select } from "../ui/field";
import { Form } from "../ui/form";
import { useUrlState } from "../ui/url-state";
import type { Schedule, UpdateSchedule } from "./schedule";
import { readTasks, TaskFields, type Tasks } from "./task-fields";
import { readTiming, TimingFields } from "./timing-fields";

export interface ScheduleFormProps {
  projectId: string;
  dataset: ChosenDataset | null;
  /** For a new schedule. */
  datasetField?: ReactNode;
  /** For one that is being changed. */
  schedule?: Schedule;
  onSubmit(settings: Omit<VariablesOf<typeof UpdateSchedule>, "id">): Promise<unknown>;
}

export function ScheduleForm({ projectId, dataset, datasetField, schedule, onSubmit }: ScheduleFormProps): ReactNode {
  const registry = useRegistry();
  const namedModels = useData(NamedModelChoicesQuery, { projectId });
  const [namedModelId, chooseNamedModel] = useUrlState("namedModel", schedule?.namedModel?.id);
  return (
    <Loaded result={registry} height={320}>
      {(registry) => (
        <Loaded result={namedModels} height={320}>
          {({ namedModels: { nodes } }) => {
            const current = nodes.find(({ id }) => id === namedModelId)?.current?.run;
            const tasks = (schedule ?? { retrain: { ...current }, forecast: null, changePoints: null }) as Tasks;
            const fresh = schedule?.namedModel ? [] : [{ value: "", label: "A new one, if it retrains" }];
            return (
              <div className="max-w-4xl">
                <Form
                  submit={schedule ? "Save" : "Create schedule"}
                  onSubmit={(values) =>
                    onSubmit({
                      name: values.optional("name"),
                      namedModelId: namedModelId || undefined,
                      ...readTiming(values),
                      ...readTasks(values, registry, tasks),
                    })
                  }
                >
                  <Card title="What and when">
                    <FieldGrid>
                      {datasetField}
                      <Input label="Name" name="name" defaultValue={schedule?.name} placeholder={dataset?.name} />
                      <Select
                        label="Named model"
                        value={namedModelId}
                        onChange={({ target }) => chooseNamedModel(target.value)}
                        choices={[...fresh, ...choicesOf(nodes)]}
                        hint="It gets the new versions, and forecasts use its current one."
                      />
                    </FieldGrid>
                    <TimingFields initial={schedule} />
                  </Card>
                  <TaskFields
                    modelKey={schedule?.id ?? namedModelId}
                    registry={registry}
                    initial={tasks}
                    hasPositions={dataset?.version.space !== null}
                    unit={dataset?.version.clock.unit}
                  />
                </Form>
              </div>
            );
          }}
        </Loaded>
      )}
    </Loaded>
  );
}
