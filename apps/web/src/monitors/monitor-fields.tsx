import type { ReactNode } from "react";
import { Input } from "../ui/field";
import type { FormValues } from "../ui/form";

interface Settings {
  name?: string;
  falseAlarmsPerYear?: number;
  delaySeconds?: number;
}

export function FalseAlarmsField({ value }: { value?: number }): ReactNode {
  return (
    <Input
      label="False alarms a year"
      name="falseAlarmsPerYear"
      type="number"
      step="any"
      min={0.001}
      max={365}
      defaultValue={value}
      placeholder="1"
      hint="Allowing more catches changes sooner."
    />
  );
}

export function MonitorFields({ name, falseAlarmsPerYear, delaySeconds }: Settings): ReactNode {
  return (
    <>
      <Input label="Name" name="name" defaultValue={name} placeholder="The dataset's" />
      <FalseAlarmsField value={falseAlarmsPerYear} />
      <Input
        label="Delay in seconds"
        name="delaySeconds"
        type="number"
        step={1}
        min={0}
        defaultValue={delaySeconds}
        placeholder="30"
        hint="How long events may take to arrive. If they are sent once an hour, say 4000."
      />
    </>
  );
}

export function settingsOf(values: FormValues): Settings {
  return {
    name: values.optional("name"),
    falseAlarmsPerYear: values.number("falseAlarmsPerYear"),
    delaySeconds: values.number("delaySeconds"),
  };
}
