import { type ReactNode, useState } from "react";
import { Button } from "./button";
import { CodeBlock } from "./code-block";
import { DialogButton, type DialogButtonProps } from "./dialog";
import { Form, type FormValues } from "./form";
import { Notice } from "./states";

export interface SecretDialogProps extends Omit<DialogButtonProps, "children"> {
  /** What the secret is, such as "Token". */
  noun: string;
  submit: string;
  /** Where it makes no secret, the dialog closes. */
  create: (values: FormValues) => Promise<string | undefined>;
  children?: ReactNode;
}

/** A form that makes a token or a one-time link, and then shows it for the only time. */
export function SecretDialog({ button, title, description, ...steps }: SecretDialogProps): ReactNode {
  return (
    <DialogButton {...{ button, title, description }}>{(close) => <Steps {...steps} close={close} />}</DialogButton>
  );
}

function Steps({
  noun,
  submit,
  create,
  close,
  children,
}: Omit<SecretDialogProps, "button" | "title"> & { close: () => void }) {
  const [secret, setSecret] = useState<string>();
  const show = (made: string | undefined) => (made ? setSecret(made) : close());
  if (!secret) {
    return (
      <Form submit={submit} onCancel={close} onSubmit={async (values) => show(await create(values))}>
        {children}
      </Form>
    );
  }
  return (
    <>
      <CodeBlock label={noun}>{secret}</CodeBlock>
      <Notice tone="warn">Copy it now. It will not be shown again.</Notice>
      <Button variant="primary" onClick={close}>
        Done
      </Button>
    </>
  );
}
