import { toLabel } from "@aftershock/report";
import { Plus, X } from "lucide-react";
import { type ReactNode, useState } from "react";
import { formatValue, splitList } from "../format/words";
import type { Option } from "../options/registry";
import { Button } from "../ui/button";
import { Toolbar } from "../ui/card";
import { Input, Select } from "../ui/field";
import type { FormValues } from "../ui/form";

const WAYS = [
  { value: "list", label: "These values" },
  { value: "linear", label: "A range" },
  { value: "log", label: "A logarithmic range" },
];

export interface Dimension {
  name: string;
  values?: unknown[];
  min?: number;
  max?: number;
  log?: boolean;
}

/** The options that can be varied: a list of lists could not be typed with commas. */
function variable(options: readonly Option[]): Option[] {
  return options.filter(({ type }) => type !== "json");
}

function isNumeric({ type }: Option): boolean {
  return type === "integer" || type === "number";
}

/** Chooses options of a model to vary, each over a list or a range. Read them with `readDimensions`. */
export function DimensionFields({ options: all }: { options: readonly Option[] }): ReactNode {
  const options = variable(all);
  const [names, setNames] = useState(() =>
    options.filter(({ name }) => name === "learningRate").map(({ name }) => name),
  );
  const unused = options.filter(({ name }) => !names.includes(name));
  return (
    <>
      {options.length === 0 && <p className="text-muted">This model has no options to vary.</p>}
      {names
        .flatMap((name) => options.filter((option) => option.name === name))
        .map((option) => (
          <DimensionRow
            key={option.name}
            option={option}
            others={unused}
            onReplace={(name) => setNames(names.flatMap((each) => (each === option.name ? (name ?? []) : each)))}
          />
        ))}
      {unused.length > 0 && (
        <Toolbar>
          <Button icon={Plus} onClick={() => setNames([...names, unused[0].name])}>
            Vary an option
          </Button>
        </Toolbar>
      )}
    </>
  );
}

interface DimensionRowProps {
  option: Option;
  others: Option[];
  /** With no name, the row is removed. */
  onReplace(name?: string): void;
}

function DimensionRow({ option, others, onReplace }: DimensionRowProps) {
  const [way, setWay] = useState("list");
  const field = (part: string) => `vary.${option.name}.${part}`;
  const suggested = suggestValues(option);
  const bound = { type: "number", required: true, min: option.minimum ?? undefined, max: option.maximum ?? undefined };
  return (
    <fieldset aria-label={toLabel(option.name)} className="flex min-w-0 items-start gap-1 rounded-lg border p-3">
      <div className="grid min-w-0 flex-1 grid-cols-2 gap-3 md:grid-cols-4">
        <Select
          label="Option"
          value={option.name}
          onChange={({ target }) => onReplace(target.value)}
          choices={[option, ...others].map(({ name }) => ({ value: name, label: toLabel(name) }))}
        />
        <Select
          label="Over"
          name={field("way")}
          value={way}
          onChange={({ target }) => setWay(target.value)}
          choices={isNumeric(option) ? WAYS : WAYS.slice(0, 1)}
        />
        {way === "list" ? (
          <div className="col-span-2">
            <Input
              label="Values"
              name={field("values")}
              required
              defaultValue={suggested.map(formatValue).join(", ")}
              placeholder="Separated by commas"
            />
          </div>
        ) : (
          <>
            <Input label="From" name={field("min")} {...bound} defaultValue={suggested.at(0) as number} />
            <Input label="To" name={field("max")} {...bound} defaultValue={suggested.at(-1) as number} />
          </>
        )}
        <p className="col-span-full -mt-2 text-muted text-xs">{option.description}</p>
      </div>
      <Button
        variant="quiet"
        icon={X}
        label={`Do not vary ${toLabel(option.name).toLowerCase()}`}
        onClick={() => onReplace()}
      />
    </fieldset>
  );
}

/** Every choice, or the default with a half and a double of it. */
function suggestValues(option: Option): unknown[] {
  const { type, choices, minimum, maximum } = option;
  if (choices || type === "boolean") return choices ?? [false, true];
  if (typeof option.default !== "number") return [];
  const near = [option.default / 2, option.default, option.default * 2].map((value) =>
    type === "integer" ? Math.round(value) : value,
  );
  return [...new Set(near)].filter((value) => value >= (minimum ?? -Infinity) && value <= (maximum ?? Infinity));
}

export function readDimensions(values: FormValues, options: readonly Option[]): Dimension[] {
  return options.flatMap((option): Dimension[] => {
    const { name } = option;
    const field = (part: string) => `vary.${name}.${part}`;
    const way = values.optional(field("way"));
    if (!way) return [];
    if (way !== "list")
      return [{ name, min: values.number(field("min")), max: values.number(field("max")), log: way === "log" }];
    return [{ name, values: splitList(values.text(field("values"))).map((text) => parseValue(option, text)) }];
  });
}

/** What does not fit the option's type is sent as typed, for the server to say what is wrong with it. */
function parseValue(option: Option, text: string): unknown {
  if (isNumeric(option) && Number.isFinite(Number(text))) return Number(text);
  return option.type === "boolean" && /^(true|false)$/.test(text) ? text === "true" : text;
}
