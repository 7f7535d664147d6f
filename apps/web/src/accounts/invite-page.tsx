import Link from "next/link";
import { useRouter } from "next/router";
import type { ReactNode } from "react";
import { mutate } from "../graphql/client";
import { graphql } from "../graphql/graphql";
import { Loaded } from "../graphql/loaded";
import { useData } from "../graphql/use-data";
import { Form, type FormValues } from "../ui/form";
import { useParam } from "../ui/url-state";
import { Entrance, enter, NewAccountFields, newAccountOf } from "./entrance";
import { SingleSignOn } from "./single-sign-on";

const InvitationQuery = graphql(`
  query Invitation($token: String!) {
    invitation(token: $token) { teamName role email }
    viewer { email }
    server { oidc { name url } }
  }
`);

const AcceptInvitation = graphql(`
  mutation AcceptInvitation($token: String!) { acceptInvitation(token: $token) { error { message } } }
`);

const SignUp = graphql(`
  mutation SignUp($token: String!, $name: String!, $email: String!, $password: String!) {
    signUp(token: $token, name: $name, email: $email, password: $password) { error { message } }
  }
`);

export function InvitePage(): ReactNode {
  const token = useParam("token");
  const next = useParam("next") || "/";
  const { asPath } = useRouter();
  const result = useData(InvitationQuery, { token });
  if (!result.data) {
    return (
      <Entrance title="Invitation">
        <Loaded result={result}>{() => null}</Loaded>
      </Entrance>
    );
  }
  const { invitation, viewer, server } = result.data;
  if (!invitation) {
    return (
      <Entrance
        title="This invitation is no longer valid"
        description="It has been used, has expired or was withdrawn. Ask an owner of the team for a new link."
      />
    );
  }
  async function join(values: FormValues) {
    if (viewer) await mutate(AcceptInvitation, { token }, { refresh: false });
    else await mutate(SignUp, { token, ...newAccountOf(values) }, { refresh: false });
    enter(next);
  }
  const role = `You are invited with the role of ${invitation.role.toLowerCase()}.`;
  return (
    <Entrance
      title={`Join ${invitation.teamName}`}
      description={viewer ? `${role} You are signed in as ${viewer.email}.` : role}
    >
      <Form wide submit={viewer ? "Join the team" : "Create account and join"} onSubmit={join}>
        {!viewer && <NewAccountFields email={invitation.email} />}
      </Form>
      {!viewer && (
        <>
          <SingleSignOn provider={server.oidc} parameters={{ next, invitation: token }} />
          <p className="text-center text-muted">
            Have an account?{" "}
            <Link className="link" href={{ pathname: "/sign-in", query: { next: asPath } }}>
              Sign in first
            </Link>
            .
          </p>
        </>
      )}
    </Entrance>
  );
}
