import { type ComponentProps, type ReactNode, useId } from "react";
import { Input } from "../ui/field";

/** Browsers may list these only under the cities' older names. */
const RENAMED = ["Asia/Kolkata", "Asia/Kathmandu", "Asia/Ho_Chi_Minh", "Asia/Yangon", "Europe/Kyiv", "America/Nuuk"];

function zoneNames(): string[] {
  return [...new Set(["UTC", ...[...Intl.supportedValuesOf("timeZone"), ...RENAMED].sort()])];
}

/** The zone of a city, such as "America/New_York" for "new york". Other text is left for the server to judge. */
export function zoneMeant(text: string): string {
  const city = `/${text.trim().normalize("NFD").replace(/\p{M}/gu, "").replaceAll(" ", "_").toLowerCase()}`;
  return zoneNames().find((name) => name.toLowerCase().endsWith(city)) ?? text.trim();
}

export interface ZoneFieldProps extends Pick<ComponentProps<"input">, "name" | "placeholder"> {
  value: string;
  onChange: (text: string) => void;
  hint: string;
}

/** A zone, found by any part of its name. Pass what it holds through `zoneMeant`. */
export function ZoneField({ value, onChange, hint, ...input }: ZoneFieldProps): ReactNode {
  const list = useId();
  const meant = zoneMeant(value);
  return (
    <>
      <Input
        {...input}
        label="Time zone"
        list={list}
        autoComplete="off"
        value={value}
        onChange={({ target }) => onChange(target.value)}
        hint={meant === value.trim() ? hint : `Taken as ${meant}.`}
      />
      <datalist id={list}>
        {zoneNames().map((name) => (
          <option key={name} value={name} label={name.includes("_") ? name.replaceAll("_", " ") : undefined} />
        ))}
      </datalist>
    </>
  );
}
