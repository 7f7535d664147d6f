import type { ReactNode } from "react";
import { mutate } from "../graphql/client";
import { graphql } from "../graphql/graphql";
import { Form, type FormValues } from "../ui/form";
import { useParam } from "../ui/url-state";
import { Entrance, enter, NewPasswordField } from "./entrance";

const ResetPassword = graphql(`
  mutation ResetPassword($token: String!, $password: String!) {
    resetPassword(token: $token, password: $password) { error { message } }
  }
`);

export function ResetPage(): ReactNode {
  const token = useParam("token");
  async function reset(values: FormValues) {
    await mutate(ResetPassword, { token, password: values.text("password") }, { refresh: false });
    enter("/");
  }
  return (
    <Entrance title="Choose a new password" description="This link works once.">
      <Form wide submit="Set password" onSubmit={reset}>
        <NewPasswordField label="New password" />
      </Form>
    </Entrance>
  );
}
