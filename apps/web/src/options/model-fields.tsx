import { type ReactNode, useState } from "react";
import { Disclosure, Select } from "../ui/field";
import type { FormValues } from "../ui/form";
import { OptionFields } from "./option-fields";
import { changedOptions, type OptionValues, optionsFor, readOptions } from "./option-values";
import type { Model, Registry } from "./registry";

export interface ModelChoice {
  model: string;
  objective: string;
  options: OptionValues;
}

export interface ModelFieldsProps {
  registry: Registry;
  initial?: Partial<ModelChoice>;
  /** Where it is false, models that need positions are not offered. */
  hasPositions?: boolean;
  onModelChange?: (model: Model) => void;
}

/** The choice of a model, its objective and its options. Read it with `readModelChoice`. */
export function ModelFields({
  registry,
  initial = {},
  hasPositions = true,
  onModelChange,
}: ModelFieldsProps): ReactNode {
  const models = registry.models.filter(({ needsPositions }) => hasPositions || !needsPositions);
  const [name, setName] = useState(initial.model);
  const [objectiveName, setObjectiveName] = useState(initial.objective);
  const model = models.find((model) => model.name === name) ?? models.find(({ isDefault }) => isDefault) ?? models[0];
  const objectives = model.objectives.flatMap((name) =>
    registry.objectives.filter((objective) => objective.name === name),
  );
  const objective = objectives.find(({ name }) => name === objectiveName) ?? objectives[0];
  const options = model.name === initial.model ? initial.options : undefined;
  const described = optionsFor(model.options, objective.name);
  const choice = ({ name, title }: { name: string; title: string }) => ({ value: name, label: `${title} (${name})` });
  function change(chosen: string) {
    setName(chosen);
    onModelChange?.(models.find(({ name }) => name === chosen) ?? model);
  }
  return (
    <>
      <div className="grid grid-cols-1 gap-4 sm:grid-cols-2">
        <Select
          label="Model"
          name="model"
          value={model.name}
          onChange={(event) => change(event.target.value)}
          choices={models.map(choice)}
          hint={model.summary}
        />
        <Select
          label="Objective"
          name="objective"
          value={objective.name}
          onChange={(event) => setObjectiveName(event.target.value)}
          choices={objectives.map(choice)}
          hint={objective.summary}
        />
      </div>
      {described.length > 0 && (
        <Disclosure
          key={model.name}
          title={`Options of ${model.name}`}
          open={described.length <= 4 || changedOptions(options, described).length > 0}
        >
          <OptionFields options={described} initial={options} />
        </Disclosure>
      )}
    </>
  );
}

export function readModelChoice(values: FormValues, { models }: Registry): ModelChoice {
  const model = values.text("model");
  const objective = values.text("objective");
  const described = optionsFor(models.find(({ name }) => name === model)?.options ?? [], objective);
  return { model, objective, options: readOptions(values, described) };
}
