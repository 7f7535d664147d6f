import type { ReactNode } from "react";
import { mutate } from "../graphql/client";
import { graphql } from "../graphql/graphql";
import { useData } from "../graphql/use-data";
import { ViewerQuery } from "../shell/session";
import { LinkButton } from "../ui/button";
import { Form, type FormValues } from "../ui/form";
import { useParam } from "../ui/url-state";
import { Entrance, enter, NewAccountFields, newAccountOf } from "./entrance";

const CreateFirstAccount = graphql(`
  mutation CreateFirstAccount($token: String!, $name: String!, $email: String!, $password: String!) {
    createFirstAccount(token: $token, name: $name, email: $email, password: $password) { project { id } error { message } }
  }
`);

export function SetupPage(): ReactNode {
  const token = useParam("token");
  const { data } = useData(ViewerQuery, {});
  async function create(values: FormValues) {
    const { project } = await mutate(CreateFirstAccount, { token, ...newAccountOf(values) }, { refresh: false });
    enter(project ? `/projects/${project.id}` : "/");
  }
  if (data?.server.needsSetup === false) {
    return (
      <Entrance title="Already set up" description="This server has its first account, so this link is spent.">
        <LinkButton variant="primary" href="/">
          Continue
        </LinkButton>
      </Entrance>
    );
  }
  return (
    <Entrance
      title="Create the first account"
      description="It administers this server, and starts with an example project."
    >
      <Form wide submit="Create account" onSubmit={create}>
        <NewAccountFields />
      </Form>
    </Entrance>
  );
}
