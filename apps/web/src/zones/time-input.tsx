import { parseLocalTime } from "@aftershock/events/local-time";
import type { EventTime } from "@aftershock/report";
import { type ReactNode, useEffect, useRef, useState } from "react";
import { formatExactTime } from "../format/times";
import { Input } from "../ui/field";
import { useZone } from "./zone";

export interface TimeInputProps {
  label: string;
  name: string;
  /** Whether the data's times are dates, or plain numbers. */
  isDate: boolean;
  initial?: EventTime | null;
  hint?: string;
  placeholder?: string;
  required?: boolean;
}

/**
 * A time in the data, typed in the zone that the page shows. The form gets a date as ISO 8601 in UTC, and a plain
 * number as its digits. Switching the zone rewrites what was typed, so that it stays the same instant.
 */
export function TimeInput({ name, isDate, initial, hint, ...field }: TimeInputProps): ReactNode {
  const zone = useZone();
  const [value, setValue] = useState(String(initial ?? ""));
  const [typed, setTyped] = useState<{ text: string; zone: string }>();
  const input = useRef<HTMLInputElement>(null);
  const isReadable = value.trim() === "" || Number.isFinite(isDate ? parseLocalTime(value, zone) : Number(value));
  const problem = isDate ? "Give a date such as 2024-03-01, or 2024-03-01 14:30." : "Give a number.";
  useEffect(() => input.current?.setCustomValidity(isReadable ? "" : problem), [isReadable, problem]);
  function change(text: string) {
    setTyped({ text, zone });
    setValue(isDate ? toIso(text, zone) : text);
  }
  const rewritten = isDate && isReadable && value.trim() ? formatExactTime(toIso(value, zone), zone) : value;
  return (
    <>
      <Input
        {...field}
        ref={input}
        value={typed?.zone === zone ? typed.text : rewritten}
        onChange={({ target }) => change(target.value)}
        hint={[isDate && `In ${zone}.`, hint].filter(Boolean).join(" ")}
      />
      <input type="hidden" name={name} value={isDate ? toIso(value, zone) : value} />
    </>
  );
}

function toIso(text: string, zone: string): string {
  const instant = parseLocalTime(text, zone);
  return Number.isNaN(instant) ? text : new Date(instant).toISOString();
}
