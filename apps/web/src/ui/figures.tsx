import type { ReactNode } from "react";

export interface Figure {
  label: string;
  value: ReactNode;
  /** A unit, an interval or a comparison. */
  note?: ReactNode;
}

/** The few numbers that sum up a page. */
export function Stats({ items }: { items: Figure[] }): ReactNode {
  return (
    <dl className="grid grid-cols-2 overflow-hidden rounded-lg border bg-surface md:auto-cols-fr md:grid-flow-col md:grid-cols-none">
      {items.map(({ label, value, note }) => (
        <div key={label} className="-mt-px -ml-px min-w-0 border-t border-l px-4 py-3 last:odd:max-md:col-span-2">
          <dt className="text-muted">{label}</dt>
          <dd className="mt-0.5 font-semibold text-xl tabular-nums tracking-tight">{value}</dd>
          {note && <dd className="mt-0.5 text-muted text-xs">{note}</dd>}
        </div>
      ))}
    </dl>
  );
}

/** Names and values, one pair a line. Pairs with no value are left out. */
export function Facts({ items }: { items: Figure[] }): ReactNode {
  return (
    <dl className="flex flex-col gap-1.5">
      {items
        .filter(({ value }) => value !== null && value !== undefined && value !== false)
        .map(({ label, value }) => (
          <div key={label} className="flex justify-between gap-4">
            <dt className="max-w-[60%] shrink-0 text-muted">{label}</dt>
            <dd className="min-w-0 text-right tabular-nums">{value}</dd>
          </div>
        ))}
    </dl>
  );
}

/** A bar filled to `value`, a share of 1. With no value it shows that work goes on. */
export function Progress({ value, label }: { value?: number | null; label: string }): ReactNode {
  const percent = typeof value === "number" ? Math.min(100, Math.max(0, value * 100)) : undefined;
  return (
    <div
      role="progressbar"
      aria-label={label}
      aria-valuenow={percent}
      className="h-1.5 w-full overflow-hidden rounded-full bg-line"
    >
      <div
        className={`h-full rounded-full bg-info transition-[width] ${percent === undefined ? "animate-slide" : ""}`}
        style={{ width: `${percent ?? 25}%` }}
      />
    </div>
  );
}

/** A share of 1 drawn in a table's cell, beside the number that it repeats. */
export function ShareBar({ share, color }: { share: number; color: string }): ReactNode {
  return (
    <span aria-hidden className="inline-block h-2 w-16 rounded-sm bg-sunken align-middle sm:w-28">
      <span className="block h-full min-w-px rounded-sm" style={{ width: `${share * 100}%`, background: color }} />
    </span>
  );
}
