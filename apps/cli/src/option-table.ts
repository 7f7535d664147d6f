import type { OptionDescription } from "@aftershock/base";
import { formatTable } from "./output";

/** The options that `--set` takes. */
export function optionTable(options: OptionDescription[]): string {
  if (options.length === 0) return "It has no options.";
  const rows = options.map(({ name, type, choices, minimum, maximum, description, default: fallback }) => {
    const range = minimum === undefined || maximum === undefined ? type : `${short(minimum)} to ${short(maximum)}`;
    const shown = typeof fallback === "string" ? fallback : JSON.stringify(fallback);
    return [name, shown, choices?.join(", ") ?? (type === "boolean" ? "true, false" : range), description];
  });
  return formatTable(["--set", "Default", "Values", ""], rows);
}

function short(bound: number): string {
  return Math.abs(bound) >= 1e7 ? bound.toExponential(0) : String(bound);
}
