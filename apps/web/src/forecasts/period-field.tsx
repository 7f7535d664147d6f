import type { ReactNode } from "react";
import { Select } from "../ui/field";

const PERIODS = [
  { value: "", label: "The whole horizon" },
  { value: "hour", label: "Hour" },
  { value: "day", label: "Day" },
  { value: "week", label: "Week" },
  { value: "month", label: "Month" },
];

/** The field `by` of a forecast of dates. */
export function PeriodField({ initial = "" }: { initial?: string }): ReactNode {
  return <Select label="Count by" name="by" choices={PERIODS} defaultValue={initial} />;
}
