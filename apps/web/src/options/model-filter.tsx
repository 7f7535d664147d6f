import type { ReactNode } from "react";
import { Select } from "../ui/field";
import { useRegistry } from "./registry";

export function ModelFilter({ value, onChange }: { value: string; onChange: (model: string) => void }): ReactNode {
  const names = useRegistry().data?.models.map(({ name }) => name) ?? [];
  return (
    <Select
      compact
      label="Model"
      value={value}
      onChange={(event) => onChange(event.target.value)}
      choices={[{ value: "", label: "Any model" }, ...names]}
    />
  );
}
