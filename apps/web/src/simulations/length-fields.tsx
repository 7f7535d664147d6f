import type { ReactNode } from "react";
import { type Unit, unitName } from "../format/times";
import { FieldGrid, Input } from "../ui/field";
import type { FormValues } from "../ui/form";

export function readLengths(values: FormValues): Partial<Record<"horizon" | "events" | "sequences" | "seed", number>> {
  return Object.fromEntries(["horizon", "events", "sequences", "seed"].map((name) => [name, values.number(name)]));
}

/** How much to simulate. Without a usual horizon, a number of events is proposed. */
export function LengthFields({ unit, usualHorizon }: { unit?: Unit; usualHorizon?: number }): ReactNode {
  const whole = { type: "number", step: 1, min: 1 };
  return (
    <FieldGrid>
      <Input
        label="Horizon"
        name="horizon"
        type="number"
        min={0}
        placeholder={usualHorizon?.toString()}
        hint={`The length of a sequence, in ${unitName(unit)}s.`}
      />
      <Input
        label="Events"
        name="events"
        {...whole}
        defaultValue={usualHorizon ? undefined : 500}
        hint="Or its length in events. With both, whichever comes first."
      />
      <Input
        label="Sequences"
        name="sequences"
        {...whole}
        defaultValue={1}
        hint="Each is drawn apart from the others."
      />
      <Input label="Seed" name="seed" {...whole} min={0} defaultValue={0} hint="The same seed gives the same events." />
    </FieldGrid>
  );
}
