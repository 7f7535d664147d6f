import { X } from "lucide-react";
import type { ReactNode } from "react";
import { Button } from "../ui/button";
import { Checkbox, Select } from "../ui/field";

const AS_CATEGORY = ":category";

export interface AttributeChoiceProps {
  header: readonly string[];
  /** The entries of the option, one a line. */
  value: string;
  onChange: (value: string) => void;
}

/** Picks the columns to keep as attributes, one after another. */
export function AttributeChoice({ header, value, onChange }: AttributeChoiceProps): ReactNode {
  const entries = value.split("\n").filter(Boolean);
  const nameOf = (entry: string) => (entry.endsWith(AS_CATEGORY) ? entry.slice(0, -AS_CATEGORY.length) : entry);
  const others = [...new Set(header)].filter((column) => column !== "" && !entries.map(nameOf).includes(column));
  const replace = (entry: string, next: string[]) =>
    onChange(entries.flatMap((each) => (each === entry ? next : each)).join("\n"));
  return (
    <div className="grid content-start gap-1">
      <Select
        label="Attributes"
        hint="What else to keep of each event or case, such as its priority. Neural models read it."
        value=""
        onChange={({ target }) => onChange([...entries, target.value].join("\n"))}
        choices={[{ value: "", label: entries.length > 0 ? "Add another" : "None" }, ...others]}
      />
      {entries.map((entry) => {
        const name = nameOf(entry);
        return (
          <div key={name} className="flex items-center justify-between gap-2">
            <span className="min-w-0 flex-1 truncate font-medium">{name}</span>
            <Checkbox
              label="Numbers are categories"
              checked={entry !== name}
              onChange={({ target }) => replace(entry, [target.checked ? name + AS_CATEGORY : name])}
            />
            <Button variant="quiet" icon={X} label={`Remove ${name}`} onClick={() => replace(entry, [])} />
          </div>
        );
      })}
    </div>
  );
}
