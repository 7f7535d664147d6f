import { usualMagnitudes } from "@aftershock/questions/magnitudes/usual-magnitudes";
import type { ReactNode } from "react";
import { graphql } from "../graphql/graphql";
import { useData } from "../graphql/use-data";
import { Checkbox, Input } from "../ui/field";
import type { FormValues } from "../ui/form";

const HasMagnitudesQuery = graphql(
  `query HasMagnitudes($versionId: ID!) { datasetVersion(id: $versionId) { id hasMagnitudes } }`,
);

const MagnitudeRangeQuery = graphql(`
  query MagnitudeRange($versionId: ID!) {
    datasetVersion(id: $versionId) {
      id
      view(bins: 1, gridSize: 1, maxEvents: 1) { completeness { magnitude bins { magnitude } } }
    }
  }
`);

/** The magnitudes that suit a version's table. There are none unless its events are earthquakes. */
export function useUsualMagnitudes(versionId: string): { isKnown: boolean; magnitudes?: number[] } {
  const kind = useData(HasMagnitudesQuery, { versionId }, { immutable: true });
  const hasMagnitudes = kind.data?.datasetVersion.hasMagnitudes;
  const range = useData(MagnitudeRangeQuery, { versionId }, { immutable: true, pause: !hasMagnitudes });
  const completeness = hasMagnitudes ? range.data?.datasetVersion.view.completeness : undefined;
  const last = hasMagnitudes ? range : kind;
  return {
    isKnown: last.data !== undefined || last.error !== undefined,
    magnitudes: completeness ? usualMagnitudes(completeness) : undefined,
  };
}

/** The field `magnitudes`. Read it with `readNumbers`. */
export function MagnitudesField({ initial }: { initial: number[] }): ReactNode {
  return (
    <Input
      label="Magnitudes"
      name="magnitudes"
      defaultValue={initial.join(", ")}
      hint="The chance of an earthquake of at least each, from a day to a year ahead."
    />
  );
}

/** The fields `maxEvents` and `fixedParameters` of a model's simulated futures. */
export function FutureFields({ initial }: { initial: { maxEvents?: number; fixedParameters?: boolean } }): ReactNode {
  return (
    <>
      <Input
        label="Cap on events"
        name="maxEvents"
        type="number"
        min={1}
        step={1}
        placeholder="Automatic"
        defaultValue={initial.maxEvents}
        hint="A future that reaches it is stopped."
      />
      <Checkbox
        label="Fixed parameters"
        name="fixedParameters"
        defaultChecked={initial.fixedParameters}
        hint="Use the model as it was fitted, and do not adapt it to the latest events."
      />
    </>
  );
}

/** A field's list of numbers. Undefined where it was left empty. */
export function readNumbers(values: FormValues, name: string, label: string): number[] | undefined {
  const numbers = parseNumbers(values.optional(name));
  if (numbers?.some(Number.isNaN)) throw new Error(`“${label}” must be numbers with commas between them.`);
  return numbers;
}

export function parseNumbers(text: string | undefined): number[] | undefined {
  return text
    ? text
        .replaceAll("−", "-")
        .split(/[\s,]+/)
        .filter(Boolean)
        .map(Number)
    : undefined;
}
