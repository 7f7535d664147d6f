import { type Unit, unitName } from "@aftershock/report";
import { type ReactNode, useState } from "react";
import { PeriodField } from "../forecasts/period-field";
import { graphql, type VariablesOf } from "../graphql/graphql";
import { Loaded } from "../graphql/loaded";
import { useData } from "../graphql/use-data";
import { ModelFields, readModelChoice } from "../options/model-fields";
import type { OptionValues } from "../options/option-values";
import type { Registry } from "../options/registry";
import { Card } from "../ui/card";
import { Checkbox, FieldGrid, Input, Select } from "../ui/field";
import type { FormValues } from "../ui/form";
import { PromotionFields } from "./promotion-fields";
import type { Schedule, UpdateSchedule } from "./schedule";

const DetectorChoicesQuery = graphql(`query DetectorChoices { detectors { name title } }`);

/** What a schedule does, as far as a form shows it. Whatever else the API was given is kept as it is. */
export interface Tasks {
  retrain: Partial<NonNullable<Schedule["retrain"]>> | null;
  forecast: { horizon?: number; samples?: number; by?: string } | null;
  changePoints: { method?: string; falseAlarmRate?: number } | null;
}

export interface TaskFieldsProps {
  registry: Registry;
  initial: Tasks;
  /** When it changes, the model to train is set anew from `initial`. The other fields keep what was entered. */
  modelKey?: string;
  hasPositions: boolean;
  unit: Unit;
}

/** A card for each thing that a schedule can do. Read them with `readTasks`. */
export function TaskFields({
  registry,
  initial: { retrain, forecast, changePoints },
  modelKey,
  hasPositions,
  unit,
}: TaskFieldsProps): ReactNode {
  const detectors = useData(DetectorChoicesQuery, {}, { immutable: true });
  return (
    <>
      <Task
        name="retrain"
        label="Retrain"
        on={retrain !== null}
        hint="Train a candidate on the newest events. It becomes current only if it beats the current model on recent events that neither trained on."
      >
        <ModelFields
          key={modelKey}
          registry={registry}
          hasPositions={hasPositions}
          initial={{ ...retrain, options: retrain?.options as OptionValues }}
        />
        <Checkbox
          label="Start from the current model"
          name="warmStart"
          defaultChecked={retrain?.warmStart}
          hint="Usually quicker than training from scratch."
        />
        <Checkbox
          label="Refit to all events"
          name="refit"
          defaultChecked={retrain?.refit}
          hint="After the candidate is scored, it learns from the held-out events too."
        />
        <PromotionFields retrain={retrain} unit={unit} />
      </Task>
      <Task
        name="forecast"
        label="Refresh a forecast"
        on={forecast !== null}
        hint="From the time of each firing, with the named model that is then current, or with no model. Each is kept, and scored when its period has passed."
      >
        <FieldGrid>
          <Input
            label={`Horizon (${unitName(unit)}s)`}
            name="horizon"
            type="number"
            min={0}
            required
            defaultValue={forecast?.horizon}
            hint="How far ahead to look."
          />
          {unit && <PeriodField initial={forecast?.by} />}
          <Input
            label="Sample paths"
            name="samples"
            type="number"
            min={1}
            step={1}
            defaultValue={forecast?.samples}
            placeholder="Automatic"
            hint="More give steadier intervals."
          />
        </FieldGrid>
      </Task>
      <Task
        name="changePoints"
        label="Search for change points"
        on={changePoints !== null}
        hint="A change that the last search did not find is posted to the team's activity."
      >
        <Loaded result={detectors} height={76}>
          {({ detectors }) => (
            <FieldGrid>
              <Select
                label="Detector"
                name="method"
                defaultValue={changePoints?.method ?? "auto"}
                choices={detectors.map(({ name, title }) => ({ value: name, label: `${title} (${name})` }))}
              />
              <Input
                label="False alarm rate"
                name="falseAlarmRate"
                type="number"
                min={0}
                max={0.5}
                defaultValue={changePoints?.falseAlarmRate ?? 0.01}
                hint="The chance that one search finds a change in steady data. A schedule searches often, so keep it low."
              />
            </FieldGrid>
          )}
        </Loaded>
      </Task>
    </>
  );
}

function Task({
  on,
  children,
  ...field
}: {
  name: string;
  label: string;
  hint: string;
  on: boolean;
  children: ReactNode;
}) {
  const [isOn, setOn] = useState(on);
  return (
    <Card>
      <Checkbox {...field} checked={isOn} onChange={({ target }) => setOn(target.checked)} />
      {isOn && <div className="flex flex-col gap-4 border-t pt-3">{children}</div>}
    </Card>
  );
}

export function readTasks(
  values: FormValues,
  registry: Registry,
  standing: Tasks,
): Pick<VariablesOf<typeof UpdateSchedule>, keyof Tasks> {
  const numbers = (...names: string[]) => Object.fromEntries(names.map((name) => [name, values.number(name)]));
  const method = values.optional("method");
  // Another detector has options of its own.
  const search = { ...standing.changePoints, ...(method !== standing.changePoints?.method && { options: undefined }) };
  return {
    retrain: values.checked("retrain")
      ? {
          ...readModelChoice(values, registry),
          ...numbers("minimumNewEvents", "holdoutShare", "minimumGain", "backtestHorizon"),
          promoteBy: values.text("promoteBy") === "BACKTEST" ? "BACKTEST" : "LIKELIHOOD",
          seed: standing.retrain?.seed,
          warmStart: values.checked("warmStart"),
          refit: values.checked("refit"),
          device: values.checked("gpu") ? "GPU" : "CPU",
        }
      : null,
    forecast: values.checked("forecast")
      ? { ...standing.forecast, ...numbers("horizon", "samples"), by: values.optional("by") }
      : null,
    changePoints: values.checked("changePoints") ? { ...search, method, ...numbers("falseAlarmRate") } : null,
  };
}
