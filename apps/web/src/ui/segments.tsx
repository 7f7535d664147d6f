import type { ReactNode } from "react";

export interface SegmentsProps {
  label: string;
  /** The label of each value. */
  choices: Record<string, string>;
  value: string;
  onChange: (value: string) => void;
}

/** A switch between two or three views, with all of them in sight. */
export function Segments({ label, choices, value, onChange }: SegmentsProps): ReactNode {
  return (
    <fieldset aria-label={label} className="flex h-8 shrink-0 rounded-md bg-sunken p-0.5 print:hidden">
      {Object.entries(choices).map(([choice, text]) => (
        <button
          key={choice}
          type="button"
          aria-pressed={choice === value}
          onClick={() => onChange(choice)}
          className="rounded px-2.5 font-medium text-muted hover:text-ink aria-pressed:bg-surface aria-pressed:text-ink aria-pressed:shadow-xs"
        >
          {text}
        </button>
      ))}
    </fieldset>
  );
}
