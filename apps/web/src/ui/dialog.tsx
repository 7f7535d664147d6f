import { X } from "lucide-react";
import { type ReactNode, useEffect, useId, useRef, useState } from "react";
import { createPortal } from "react-dom";
import { Button, type ButtonLook } from "./button";
import { Form, type FormProps } from "./form";

export interface DialogProps {
  title: string;
  description?: ReactNode;
  wide?: boolean;
  onClose: () => void;
  children: ReactNode;
}

/** A modal that is open for as long as it is rendered. The browser's own element traps focus and handles Escape. */
export function Dialog({ title, description, wide, onClose, children }: DialogProps): ReactNode {
  const element = useRef<HTMLDialogElement>(null);
  const id = useId();
  useEffect(() => {
    const opener = document.activeElement;
    element.current?.showModal();
    return () => {
      if (opener instanceof HTMLElement) opener.focus();
    };
  }, []);
  return createPortal(
    <dialog
      ref={element}
      aria-labelledby={id}
      onClose={(event) => event.target === event.currentTarget && onClose()}
      className={`mx-auto mt-[8vh] max-h-[84vh] w-[calc(100%-1.5rem)] rounded-xl border bg-surface p-5 text-ink shadow-2xl ${wide ? "max-w-3xl" : "max-w-md"}`}
    >
      <h2 id={id} className="pr-8 font-semibold text-lg tracking-tight">
        {title}
      </h2>
      {description && <p className="mt-1 text-muted">{description}</p>}
      <div className="mt-4 flex flex-col gap-4">{children}</div>
      <div className="absolute top-4 right-3">
        <Button variant="quiet" icon={X} label="Close" onClick={onClose} />
      </div>
    </dialog>,
    document.body,
  );
}

export interface DialogButtonProps extends Omit<DialogProps, "onClose" | "children"> {
  button: ButtonLook;
  children: (close: () => void) => ReactNode;
}

/** A button that opens a dialog. */
export function DialogButton({ button, children, ...dialog }: DialogButtonProps): ReactNode {
  const [open, setOpen] = useState(false);
  const close = () => setOpen(false);
  return (
    <>
      <Button {...button} onClick={() => setOpen(true)} />
      {open && (
        <Dialog {...dialog} onClose={close}>
          {children(close)}
        </Dialog>
      )}
    </>
  );
}

/** A button that opens a form, which closes once it has been submitted. With no fields it asks for confirmation. */
export function FormDialog({
  submit,
  onSubmit,
  danger,
  children,
  ...dialog
}: Omit<DialogButtonProps, "children"> & Omit<FormProps, "onCancel">): ReactNode {
  return (
    <DialogButton {...dialog}>
      {(close) => (
        <Form
          submit={submit}
          danger={danger}
          onCancel={close}
          onSubmit={async (values, form) => {
            await onSubmit(values, form);
            close();
          }}
        >
          {children}
        </Form>
      )}
    </DialogButton>
  );
}
