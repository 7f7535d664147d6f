import type { ReactNode } from "react";
import { ActivityFeed } from "../collaboration/activity-feed";
import { mutate } from "../graphql/client";
import { graphql } from "../graphql/graphql";
import { useSession } from "../shell/session";
import { Card, Columns } from "../ui/card";
import { Input } from "../ui/field";
import { Form, type FormValues } from "../ui/form";
import { Page, type PageLink } from "../ui/page";
import { toast } from "../ui/toast";
import { NewPasswordField } from "./entrance";

const UpdateAccount = graphql(`
  mutation UpdateAccount($name: String!) { updateAccount(name: $name) { error { message } } }
`);

const ChangePassword = graphql(`
  mutation ChangePassword($currentPassword: String!, $password: String!) {
    changePassword(currentPassword: $currentPassword, password: $password) { error { message } }
  }
`);

export const ACCOUNT_TABS: PageLink[] = [
  { label: "Profile", href: "/account" },
  { label: "API tokens", href: "/account/tokens" },
];

async function rename(values: FormValues) {
  await mutate(UpdateAccount, { name: values.text("name") });
  toast("Your name is saved.");
}

async function changePassword(values: FormValues, form: HTMLFormElement) {
  await mutate(ChangePassword, { currentPassword: values.text("current"), password: values.text("password") });
  form.reset();
  toast("Your password is changed.");
}

export function AccountPage(): ReactNode {
  const { viewer } = useSession();
  return (
    <Page title="Your account" tabs={ACCOUNT_TABS}>
      <Columns>
        <Card title="Profile">
          <Form submit="Save" onSubmit={rename}>
            <Input label="Email" value={viewer.email} disabled />
            <Input
              label="Name"
              name="name"
              defaultValue={viewer.name}
              required
              hint="Your teams see it beside your runs and comments."
            />
          </Form>
        </Card>
        <Card title="Password">
          {viewer.hasPassword ? (
            <Form submit="Change password" onSubmit={changePassword}>
              <Input label="Current password" name="current" type="password" autoComplete="current-password" required />
              <NewPasswordField label="New password" />
            </Form>
          ) : (
            <p className="text-muted">This account has no password. An administrator can give you a link to set one.</p>
          )}
        </Card>
      </Columns>
      <Card flush title="Sign-ins and changes to your account">
        <ActivityFeed filter={{ account: true }} size={10} />
      </Card>
    </Page>
  );
}
