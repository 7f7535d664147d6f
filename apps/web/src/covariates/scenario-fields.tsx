import { describeColumn } from "@aftershock/questions/covariates/columns";
import type { ReactNode } from "react";
import { FieldGrid, Input } from "../ui/field";
import type { FormValues } from "../ui/form";
import type { Covariates } from "./use-covariates";

/** Values of covariates over the horizon, each as "name=value". */
export interface Scenarios {
  assume?: string[];
  scenario?: string[];
}

const SIDES = [
  { side: "assume", label: "in the forecast", placeholder: "As in the table" },
  { side: "scenario", label: "in a second scenario", placeholder: "The same" },
] as const;

/** Two fields for each covariate: its value in the forecast, and in a scenario to compare that with. */
export function ScenarioFields({ table, initial = {} }: { table?: Covariates; initial?: Scenarios }): ReactNode {
  if (!table) return null;
  return (
    <FieldGrid>
      {table.columns.flatMap((column) =>
        SIDES.map(({ side, label, placeholder }) => {
          const prefix = `${column.name}=`;
          return (
            <Input
              key={side + column.name}
              label={`${column.name}, ${label}`}
              name={`${side}:${column.name}`}
              placeholder={placeholder}
              defaultValue={initial[side]?.find((setting) => setting.startsWith(prefix))?.slice(prefix.length)}
              hint={side === "assume" ? `So far: ${describeColumn(column)}.` : undefined}
            />
          );
        }),
      )}
    </FieldGrid>
  );
}

export function readScenarios(values: FormValues, table: Covariates | undefined): Scenarios {
  const [assume, scenario] = SIDES.map(({ side }) => {
    const settings = (table?.columns ?? []).flatMap(({ name }) => {
      const value = values.optional(`${side}:${name}`);
      return value === undefined ? [] : `${name}=${value}`;
    });
    return settings.length > 0 ? settings : undefined;
  });
  return { assume, scenario };
}
