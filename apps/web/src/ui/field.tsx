import { type ComponentProps, type ReactNode, useId } from "react";

interface Labelled {
  label: string;
  /** What the field means, or how to choose. */
  hint?: ReactNode;
  /** Keeps the label for screen readers only, as in a toolbar. */
  compact?: boolean;
}

type ControlProps = { id: string; "aria-describedby"?: string };

function Field({ label, hint, compact, children }: Labelled & { children: (props: ControlProps) => ReactNode }) {
  const id = useId();
  return (
    <div className={`relative flex min-w-0 flex-col gap-1 ${compact ? "max-w-56" : ""}`}>
      <label htmlFor={id} className={compact ? "sr-only" : "font-medium"}>
        {label}
      </label>
      {children({ id, "aria-describedby": hint ? `${id}-hint` : undefined })}
      {hint && (
        <p id={`${id}-hint`} className="text-muted text-xs">
          {hint}
        </p>
      )}
    </div>
  );
}

export function Input({ label, hint, compact, ...input }: Labelled & ComponentProps<"input">): ReactNode {
  const step = input.type === "number" ? "any" : undefined;
  return (
    <Field {...{ label, hint, compact }}>
      {(props) => <input step={step} {...props} {...input} className="control" />}
    </Field>
  );
}

export function TextArea({ label, hint, ...area }: Labelled & ComponentProps<"textarea">): ReactNode {
  return (
    <Field {...{ label, hint }}>
      {(props) => <textarea rows={3} {...props} {...area} className="control h-auto py-1.5" />}
    </Field>
  );
}

export type Choice = string | { value: string; label: string };

export function Select({
  label,
  hint,
  compact,
  choices,
  ...select
}: Labelled & ComponentProps<"select"> & { choices: readonly Choice[] }): ReactNode {
  const options = choices.map((choice) => (typeof choice === "string" ? { value: choice, label: choice } : choice));
  return (
    <Field {...{ label, hint, compact }}>
      {(props) => (
        <select {...props} {...select} className="control truncate">
          {options.map((option) => (
            <option key={option.value} value={option.value}>
              {option.label}
            </option>
          ))}
        </select>
      )}
    </Field>
  );
}

export function Checkbox({ label, hint, ...input }: Labelled & ComponentProps<"input">): ReactNode {
  const id = useId();
  return (
    <div className="flex min-w-0 gap-2">
      <input
        id={id}
        type="checkbox"
        aria-describedby={hint ? `${id}-hint` : undefined}
        {...input}
        className="mt-0.5 size-4 shrink-0"
      />
      <div className="min-w-0">
        <label htmlFor={id} className="font-medium">
          {label}
        </label>
        {hint && (
          <p id={`${id}-hint`} className="text-muted text-xs">
            {hint}
          </p>
        )}
      </div>
    </div>
  );
}

/** Fields in as many columns as fit. */
export function FieldGrid({ children }: { children: ReactNode }): ReactNode {
  return (
    <div className="grid grid-cols-[repeat(auto-fill,minmax(min(13rem,100%),1fr))] gap-x-4 gap-y-3.5">{children}</div>
  );
}

/** Fields or details that most people can leave folded away. */
export function Disclosure({
  title,
  open,
  children,
}: {
  title: string;
  open?: boolean;
  children: ReactNode;
}): ReactNode {
  return (
    <details open={open} onInvalidCapture={(event) => event.currentTarget.setAttribute("open", "")}>
      <summary className="w-fit rounded font-medium marker:text-muted">{title}</summary>
      <div className="mt-3 flex flex-col gap-3.5">{children}</div>
    </details>
  );
}

/** Things of the API as the choices of a `Select`. */
export function choicesOf(things: readonly { id: string; name: string }[]): Choice[] {
  return things.map(({ id, name }) => ({ value: id, label: name }));
}
