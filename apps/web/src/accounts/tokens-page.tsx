import { KeyRound, Plus } from "lucide-react";
import type { ReactNode } from "react";
import { mutate } from "../graphql/client";
import { graphql } from "../graphql/graphql";
import { PageInfo } from "../graphql/page-info";
import { useData } from "../graphql/use-data";
import { useSession } from "../shell/session";
import { Badge } from "../ui/badge";
import { Card } from "../ui/card";
import { CodeBlock } from "../ui/code-block";
import { FormDialog } from "../ui/dialog";
import { Checkbox, choicesOf, Input, Select } from "../ui/field";
import type { FormValues } from "../ui/form";
import { Moment } from "../ui/moment";
import { Page } from "../ui/page";
import { PagedTable } from "../ui/paged-table";
import { usePaging } from "../ui/paging";
import { SecretDialog } from "../ui/secret-dialog";
import { Empty } from "../ui/states";
import { ACCOUNT_TABS } from "./account-page";

const TokensQuery = graphql(
  `
  query Tokens($first: Int!, $after: String) {
    list: tokens(first: $first, after: $after) {
      nodes { id name readOnly projectId project { name } expiresAt lastUsedAt }
      pageInfo { ...PageInfo }
      totalCount
    }
  }
`,
  [PageInfo],
);

const CreateToken = graphql(`
  mutation CreateToken($name: String!, $readOnly: Boolean, $projectId: ID, $expiresAt: DateTime) {
    createToken(name: $name, readOnly: $readOnly, projectId: $projectId, expiresAt: $expiresAt) { secret error { message } }
  }
`);

const RevokeToken = graphql(`mutation RevokeToken($id: ID!) { revokeToken(id: $id) { error { message } } }`);

const LIFETIMES = [
  ...[7, 30, 90, 365].map((days) => ({ value: String(days), label: `In ${days} days` })),
  { value: "", label: "Never" },
];

async function createToken(values: FormValues): Promise<string> {
  const days = values.number("days");
  const { secret } = await mutate(CreateToken, {
    name: values.text("name"),
    readOnly: values.checked("readOnly"),
    projectId: values.optional("project"),
    expiresAt: days ? new Date(Date.now() + days * 86_400_000).toISOString() : null,
  });
  return secret;
}

export function TokensPage(): ReactNode {
  const { projects } = useSession();
  const paging = usePaging();
  const result = useData(TokensQuery, paging.variables);
  const create = (
    <SecretDialog
      title="New API token"
      noun="Token"
      submit="Create token"
      button={{ icon: Plus, children: "New token" }}
      create={createToken}
    >
      <Input label="Name" name="name" required hint="What will use it, so that you know which to revoke." />
      <Select
        label="Project"
        name="project"
        choices={[{ value: "", label: "All your projects" }, ...choicesOf(projects)]}
      />
      <Select label="Expires" name="days" defaultValue="90" choices={LIFETIMES} />
      <Checkbox label="Read-only" name="readOnly" hint="It can fetch results and predict, but change nothing." />
    </SecretDialog>
  );
  return (
    <Page title="Your account" tabs={ACCOUNT_TABS}>
      <Card flush title="API tokens" description="A token lets a script act as you." actions={create}>
        <PagedTable
          label="API tokens"
          result={result}
          paging={paging}
          empty={
            <Empty icon={KeyRound} title="No tokens">
              Make one for the command line, Python or curl.
            </Empty>
          }
          columns={[
            { header: "Name", cell: (token) => <span className="font-medium">{token.name}</span> },
            { header: "Access", cell: (token) => <Badge>{token.readOnly ? "Read-only" : "Read and write"}</Badge> },
            {
              header: "Project",
              secondary: true,
              cell: (token) => token.project?.name ?? (token.projectId ? "One that you have left" : "All"),
            },
            {
              header: "Last used",
              secondary: true,
              cell: (token) => (token.lastUsedAt ? <Moment at={token.lastUsedAt} /> : "Never"),
            },
            {
              header: "Expires",
              secondary: true,
              cell: (token) => (token.expiresAt ? <Moment at={token.expiresAt} /> : "Never"),
            },
            {
              header: "Revoke",
              unlabelled: true,
              cell: ({ id, name }) => (
                <FormDialog
                  danger
                  title={`Revoke ${name}?`}
                  description="Whatever uses it loses access at once."
                  submit="Revoke token"
                  button={{ variant: "quiet", children: "Revoke" }}
                  onSubmit={() => mutate(RevokeToken, { id })}
                />
              ),
            },
          ]}
        />
      </Card>
      <Card title="Using a token" description="The command line and both clients read these two variables.">
        <CodeBlock label="Commands">{`export AFTERSHOCK_URL=${location.origin}\nexport AFTERSHOCK_TOKEN=…\naftershock projects list`}</CodeBlock>
      </Card>
    </Page>
  );
}
