import { toLabel } from "@aftershock/report";
import type { ReactNode } from "react";
import { formatValue } from "../format/words";
import { Checkbox, FieldGrid, Input, Select } from "../ui/field";
import { fieldName, type OptionValues } from "./option-values";
import type { Option } from "./registry";

export interface OptionFieldsProps {
  options: readonly Option[];
  /** What to start from, where it is not the default. */
  initial?: OptionValues;
  /** Tells two sets of options in one form apart. */
  prefix?: string;
}

/** A field for each described option, with its explanation, bounds and default. Read them with `readOptions`. */
export function OptionFields({ options, initial = {}, prefix }: OptionFieldsProps): ReactNode {
  return (
    <FieldGrid>
      {options.map((option) => (
        <OptionField
          key={option.name}
          option={option}
          name={fieldName(option, prefix)}
          value={initial[option.name] ?? option.default}
        />
      ))}
    </FieldGrid>
  );
}

function OptionField({ option, name, value }: { option: Option; name: string; value: unknown }) {
  const { type, choices, minimum, maximum } = option;
  const field = { name, label: toLabel(option.name), hint: option.description };
  if (type === "boolean") return <Checkbox {...field} defaultChecked={value === true} />;
  const defaultValue = value === null ? "" : formatValue(value);
  if (choices) {
    const unset = option.default === null ? [{ value: "", label: "Automatic" }] : [];
    return <Select {...field} defaultValue={defaultValue} choices={[...unset, ...choices]} />;
  }
  const placeholder = option.default === null ? "Automatic" : formatValue(option.default);
  const numeric = (type === "integer" || type === "number") && {
    type: "number",
    step: type === "integer" ? 1 : "any",
    min: minimum ?? undefined,
    max: maximum ?? undefined,
  };
  return <Input {...field} {...numeric} defaultValue={defaultValue} placeholder={placeholder} />;
}
