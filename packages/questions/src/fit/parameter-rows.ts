import { toLabel } from "@aftershock/report";

export interface ParameterRow {
  /** Where it lies in the run's `parameters`, such as `baseline.0`. */
  path: string;
  label: string;
  value: number | string;
  /** Its standard error. */
  error?: number;
}

/**
 * A model's readable parameters, one to a row. A list with an entry for each mark is labelled by the marks. Tables of
 * numbers are left out: they are charts, or too long to read.
 */
export function parameterRows(parameters: unknown, marks: readonly string[]): ParameterRow[] {
  const { standardErrors, ...values } = (parameters ?? {}) as Record<string, unknown>;
  function visit(value: unknown, error: unknown, path: string[], label: string): ParameterRow[] {
    if (typeof value === "number" || typeof value === "string") {
      return [{ path: path.join("."), label, value, error: typeof error === "number" ? error : undefined }];
    }
    if (typeof value !== "object" || value === null || (Array.isArray(value) && Array.isArray(value[0]))) return [];
    return Object.entries(value).flatMap(([key, member]) =>
      visit(
        member,
        (error as Record<string, unknown> | null | undefined)?.[key],
        [...path, key],
        labelOf(value, key, label),
      ),
    );
  }
  function labelOf(holder: object, key: string, label: string): string {
    if (!Array.isArray(holder)) return label ? `${label}: ${toLabel(key).toLowerCase()}` : toLabel(key);
    if (holder.length !== marks.length || typeof holder[0] !== "number") return `${label} ${Number(key) + 1}`;
    return marks.length > 1 ? `${label}: ${marks[Number(key)]}` : label;
  }
  return visit(values, standardErrors, [], "");
}
