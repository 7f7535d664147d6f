import { type ReactNode, useState } from "react";
import { FieldGrid, Input, Select } from "../ui/field";
import type { FormValues } from "../ui/form";
import { INTERVAL_UNITS, type IntervalUnit, readClockCron, splitInterval, type Timing, WEEKDAYS } from "./timing";

const WAYS = [
  { value: "clock", label: "At a time of day" },
  { value: "interval", label: "At an interval" },
  { value: "cron", label: "By a cron expression" },
];
const DAYS = [
  { value: "*", label: "Every day" },
  ...WEEKDAYS.map((name, day) => ({ value: String(day), label: `Every ${name}` })),
];
const UNITS = Object.keys(INTERVAL_UNITS).map((unit) => ({ value: unit, label: `${unit}s` }));

/** When a schedule is to fire. Read it with `readTiming`. */
export function TimingFields({ initial }: { initial?: Timing }): ReactNode {
  const { cron, intervalSeconds, timeZone } = initial ?? {
    cron: "0 3 * * *",
    timeZone: Intl.DateTimeFormat().resolvedOptions().timeZone,
  };
  const clock = readClockCron(cron ?? "0 3 * * *");
  const [way, setWay] = useState(cron === null ? "interval" : clock ? "clock" : "cron");
  const interval = splitInterval(intervalSeconds ?? INTERVAL_UNITS.hour);
  return (
    <FieldGrid>
      <Select label="Fire" name="way" value={way} onChange={({ target }) => setWay(target.value)} choices={WAYS} />
      {way === "clock" && (
        <>
          <Select label="Day" name="day" defaultValue={clock?.weekday ?? "*"} choices={DAYS} />
          <Input label="Time" name="time" type="time" required defaultValue={clock?.time ?? "03:00"} />
        </>
      )}
      {way === "interval" && (
        <>
          <Input label="Every" name="count" type="number" min={1} step={1} required defaultValue={interval.count} />
          <Select label="Unit" name="unit" defaultValue={interval.unit} choices={UNITS} />
        </>
      )}
      {way === "cron" && (
        <Input
          label="Cron expression"
          name="cron"
          required
          defaultValue={cron ?? ""}
          placeholder="0 3 * * MON-FRI"
          hint="Minute, hour, day, month and weekday."
        />
      )}
      {way !== "interval" && (
        <Select
          label="Time zone"
          name="timeZone"
          defaultValue={timeZone}
          choices={[...new Set([timeZone, "UTC", ...Intl.supportedValuesOf("timeZone")])]}
        />
      )}
    </FieldGrid>
  );
}

export function readTiming(values: FormValues): Partial<Timing> {
  const way = values.text("way");
  if (way === "interval")
    return { intervalSeconds: Number(values.text("count")) * INTERVAL_UNITS[values.text("unit") as IntervalUnit] };
  const [hour, minute] = values.text("time").split(":").map(Number);
  return {
    cron: way === "cron" ? values.text("cron") : `${minute} ${hour} * * ${values.text("day")}`,
    timeZone: values.text("timeZone"),
  };
}
