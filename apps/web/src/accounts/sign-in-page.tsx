import type { ReactNode } from "react";
import { mutate } from "../graphql/client";
import { graphql } from "../graphql/graphql";
import { useData } from "../graphql/use-data";
import { ViewerQuery } from "../shell/session";
import { Input } from "../ui/field";
import { Form, type FormValues } from "../ui/form";
import { Notice } from "../ui/states";
import { useParam } from "../ui/url-state";
import { Entrance, enter } from "./entrance";
import { SingleSignOn } from "./single-sign-on";

const SignIn = graphql(`
  mutation SignIn($email: String!, $password: String!) {
    signIn(email: $email, password: $password) { error { message } }
  }
`);

export function SignInPage(): ReactNode {
  const server = useData(ViewerQuery, {}).data?.server;
  const next = useParam("next") || "/";
  const error = useParam("error");
  async function signIn(values: FormValues) {
    await mutate(SignIn, { email: values.text("email"), password: values.text("password") }, { refresh: false });
    enter(next);
  }
  return (
    <Entrance title="Sign in">
      {server?.needsSetup && (
        <Notice title="There is no account yet">
          To create the first, open the link that the server printed when it started.
        </Notice>
      )}
      {error && <Notice tone="bad">{error}</Notice>}
      <Form wide submit="Sign in" onSubmit={signIn}>
        <Input label="Email" name="email" type="email" autoComplete="username" required />
        <Input
          label="Password"
          name="password"
          type="password"
          autoComplete="current-password"
          required
          hint="If you have lost it, an administrator can give you a link to set a new one."
        />
      </Form>
      <SingleSignOn provider={server?.oidc} parameters={{ next }} />
    </Entrance>
  );
}
