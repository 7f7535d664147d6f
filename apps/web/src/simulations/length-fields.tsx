import { type Unit, unitName } from "@aftershock/report";
import type { ReactNode } from "react";
import { FieldGrid, Input } from "../ui/field";
import type { FormValues } from "../ui/form";
import { TimeInput } from "../zones/time-input";

/** How many events a model draws where no length is given. */
const USUAL_EVENTS = 500;

type Lengths = Partial<Record<"horizon" | "events" | "sequences" | "maxEvents" | "seed", number>> & { start?: string };

export function readLengths(values: FormValues, usualHorizon?: number): Lengths {
  const horizon = values.number("horizon");
  return {
    horizon,
    events: values.number("events") ?? ((horizon ?? usualHorizon) === undefined ? USUAL_EVENTS : undefined),
    sequences: values.number("sequences"),
    start: values.optional("start"),
    maxEvents: values.number("maxEvents"),
    seed: values.number("seed"),
  };
}

/** How much to simulate. No length is filled in, since it would cut short the one that is typed. */
export function LengthFields({ unit, usualHorizon }: { unit?: Unit; usualHorizon?: number }): ReactNode {
  const whole = { type: "number", step: 1, min: 1 };
  const fallback = usualHorizon === undefined ? ` With neither, ${USUAL_EVENTS} events.` : "";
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
        hint={`Or its length in events. With both, whichever comes first.${fallback}`}
      />
      <Input
        label="Sequences"
        name="sequences"
        {...whole}
        defaultValue={1}
        hint="Each is drawn apart from the others."
      />
      <TimeInput
        label="Start"
        name="start"
        isDate={Boolean(unit)}
        placeholder={unit ? "Now" : "0"}
        hint="When each sequence begins."
      />
      <Input label="Cap" name="maxEvents" {...whole} hint="An explosive sequence is stopped at this many events." />
      <Input label="Seed" name="seed" {...whole} min={0} defaultValue={0} hint="The same seed gives the same events." />
    </FieldGrid>
  );
}
