import { unitName } from "@aftershock/report";
import { type ReactNode, useState } from "react";
import { formatEventTime } from "../format/times";
import { Input, Select } from "../ui/field";
import type { FormValues } from "../ui/form";
import { TimeInput } from "../zones/time-input";
import { useZone } from "../zones/zone";
import type { History } from "./history";

/** Where one stands in time: at a moment, or so long after the last event. With neither, at the last event. */
export interface Standpoint {
  at?: string;
  elapsed?: string;
}

export function readStandpoint(values: FormValues): Standpoint {
  return {
    at: values.text("standpoint") === "now" ? new Date().toISOString() : values.optional("at"),
    elapsed: values.optional("elapsed"),
  };
}

export interface StandpointFieldsProps {
  history: History;
  initial?: Standpoint;
}

/** Read them with `readStandpoint`. */
export function StandpointFields({ history: { unit, sequence }, initial = {} }: StandpointFieldsProps): ReactNode {
  const zone = useZone();
  const [kind, setKind] = useState(initial.at ? "at" : initial.elapsed ? "elapsed" : "last");
  const choices = [
    { value: "last", label: "The last event" },
    ...(unit ? [{ value: "now", label: "Now, after no new event" }] : []),
    { value: "elapsed", label: "After a quiet spell" },
    { value: "at", label: "A given time" },
  ];
  return (
    <>
      <Select
        label="Starting from"
        name="standpoint"
        value={kind}
        choices={choices}
        onChange={({ target }) => setKind(target.value)}
        hint={`The last event was at ${formatEventTime(sequence.end, "minute", zone)}${unit ? ` ${zone}` : ""}.`}
      />
      {kind === "elapsed" && (
        <Input
          label="Nothing has happened for"
          name="elapsed"
          type="number"
          min={0}
          required
          defaultValue={initial.elapsed}
          hint={`In ${unitName(unit)}s.`}
        />
      )}
      {kind === "at" && (
        <TimeInput
          isDate={Boolean(unit)}
          label="Time"
          name="at"
          required
          initial={initial.at}
          placeholder={unit ? formatEventTime(sequence.end, "minute", zone) : undefined}
          hint="Later events are ignored."
        />
      )}
    </>
  );
}
