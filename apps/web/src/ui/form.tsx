import { type ReactNode, type SubmitEvent, useState } from "react";
import { Button } from "./button";
import { Notice } from "./states";
import { messageOf } from "./toast";

/** What was entered in a form, by field name. */
export class FormValues {
  constructor(private readonly data: FormData) {}

  text(name: string): string {
    return String(this.data.get(name) ?? "");
  }

  /** Undefined where the field was left empty. */
  optional(name: string): string | undefined {
    return this.text(name).trim() || undefined;
  }

  /** Undefined where the field was left empty. */
  number(name: string): number | undefined {
    return this.optional(name) === undefined ? undefined : Number(this.text(name));
  }

  /** Undefined where none was chosen. */
  file(name: string): File | undefined {
    const value = this.data.get(name);
    return value instanceof File && value.name !== "" ? value : undefined;
  }

  checked(name: string): boolean {
    return this.data.has(name);
  }
}

export interface FormProps {
  /** The label of the button that submits. */
  submit: string;
  /** If it throws, the message is shown and what was typed is kept. */
  onSubmit: (values: FormValues, form: HTMLFormElement) => unknown;
  onCancel?: () => void;
  danger?: boolean;
  /** Stretches the button across the form. */
  wide?: boolean;
  children?: ReactNode;
}

export function Form({ submit, onSubmit, onCancel, danger, wide, children }: FormProps): ReactNode {
  const [busy, setBusy] = useState(false);
  const [error, setError] = useState<string>();
  async function send(event: SubmitEvent<HTMLFormElement>) {
    event.preventDefault();
    event.stopPropagation();
    setBusy(true);
    setError(undefined);
    try {
      await onSubmit(new FormValues(new FormData(event.currentTarget)), event.currentTarget);
    } catch (thrown) {
      setError(messageOf(thrown));
    } finally {
      setBusy(false);
    }
  }
  return (
    <form method="post" onSubmit={send} className="flex min-w-0 flex-col gap-4 print:hidden">
      {children}
      {error && <Notice tone="bad">{error}</Notice>}
      <div className={`flex gap-2 ${wide ? "flex-col" : ""} ${onCancel ? "justify-end" : ""}`}>
        {onCancel && <Button onClick={onCancel}>Cancel</Button>}
        <Button type="submit" variant={danger ? "danger" : "primary"} busy={busy}>
          {submit}
        </Button>
      </div>
    </form>
  );
}
