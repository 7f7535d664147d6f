import type { ReactNode } from "react";
import { formatValue } from "../format/words";
import { Checkbox, Disclosure, FieldGrid, Input, Select, TextArea } from "../ui/field";
import { ZoneField } from "../zones/zone-field";
import { AttributeChoice } from "./attribute-choice";
import { labelOf, type ReadField, type TypedOptions } from "./read-options";

const SECTIONS = [
  ["time", "Times and observation window"],
  ["shaping", "Shaping: filter rows, make marks, cut into windows"],
  ["file", "File layout"],
];

/** What every file is asked about. The other fields unfold once they are in use. */
const MAIN_FIELDS = ["time", "mark", "sequence", "x", "y", "magnitude", "eventId", "attribute", "timezone"];
const CAN_BE_NONE = ["date", "count", "sequence", "mark", "x", "position", "place", "magnitude", "eventId"];

export interface OptionSectionsProps {
  fields: readonly ReadField[];
  header: readonly string[];
  /** What the reader chose, by option. */
  detected: Record<string, unknown>;
  typed: TypedOptions;
  onChange: (name: string, text: string) => void;
  /** Options that need the user's attention. Their sections unfold. */
  wanted: readonly ReadField[];
}

/** A field for every reading option, each saying what was detected. */
export function OptionSections({ fields, wanted, ...form }: OptionSectionsProps): ReactNode {
  const grid = (shown: ReadField[]) => (
    <FieldGrid>
      {shown.map((field) => (
        <OptionField key={field.name} field={field} {...form} />
      ))}
    </FieldGrid>
  );
  const groupOf = ({ name, group }: ReadField) => (MAIN_FIELDS.includes(name) ? "main" : group);
  const isUsed = ({ name, value }: ReadField) =>
    form.typed[name] !== undefined || (value === "column" && name in form.detected);
  return (
    <>
      {grid(fields.filter((field) => groupOf(field) === "main"))}
      {[["columns", "More columns"], ...SECTIONS].map(([group, title]) => {
        const own = fields.filter((field) => groupOf(field) === group);
        return (
          <Disclosure key={group} title={title} open={own.some((field) => wanted.includes(field) || isUsed(field))}>
            {grid(own)}
          </Disclosure>
        );
      })}
    </>
  );
}

function OptionField({
  field,
  header,
  detected,
  typed,
  onChange,
}: { field: ReadField } & Omit<OptionSectionsProps, "fields" | "wanted">) {
  const { name, type, description, choices } = field;
  const value = typed[name] ?? "";
  const labelled = {
    label: labelOf(name),
    hint: description.replace(/ \("none":.*\)/, ""),
  };
  if (type === "boolean")
    return (
      <Checkbox
        {...labelled}
        checked={value !== ""}
        onChange={({ target }) => onChange(name, target.checked ? "yes" : "")}
      />
    );
  const control = {
    ...labelled,
    value,
    onChange: ({ target }: { target: { value: string } }) => onChange(name, target.value),
  };
  const found = value === "" && detected[name] !== undefined ? `${formatValue(detected[name])} (detected)` : undefined;
  if (name === "timezone") {
    const hint = detected.timezone
      ? "The file's times have no offset, and are read in this zone. Type a city, such as Toronto."
      : "For an import, the zone that pages show and that days are counted in. Type a city, such as Toronto.";
    const placeholder = String(detected.timezone ?? "UTC");
    return <ZoneField value={value} onChange={(text) => onChange(name, text)} hint={hint} placeholder={placeholder} />;
  }
  if (name === "attribute")
    return <AttributeChoice header={header} value={value} onChange={(text) => onChange(name, text)} />;
  if (field.value === "column") {
    const none = CAN_BE_NONE.includes(name) ? [{ value: "none", label: "None" }] : [];
    const columns = [...new Set([...header, value])].filter((column) => column !== "" && column !== "none");
    return (
      <Select
        {...control}
        choices={[{ value: "", label: found ?? (value === "" ? "None detected" : "Detect") }, ...none, ...columns]}
      />
    );
  }
  if (choices) return <Select {...control} choices={[{ value: "", label: found ?? "Automatic" }, ...choices]} />;
  if (type === "list") return <TextArea {...control} rows={2} hint={`${labelled.hint} One a line.`} />;
  return <Input {...control} placeholder={found} {...(type === "integer" && { type: "number", step: 1, min: 0 })} />;
}
