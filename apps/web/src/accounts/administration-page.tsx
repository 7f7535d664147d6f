import type { ReactNode } from "react";
import { mutate } from "../graphql/client";
import { graphql } from "../graphql/graphql";
import { NotFound } from "../graphql/loaded";
import { PageInfo } from "../graphql/page-info";
import { useData } from "../graphql/use-data";
import { useSession } from "../shell/session";
import { Badge } from "../ui/badge";
import { Button } from "../ui/button";
import { Card } from "../ui/card";
import { Moment } from "../ui/moment";
import { Page } from "../ui/page";
import { PagedTable } from "../ui/paged-table";
import { usePaging } from "../ui/paging";
import { SearchBox } from "../ui/search-box";
import { SecretDialog } from "../ui/secret-dialog";
import { Empty } from "../ui/states";
import { useUrlState } from "../ui/url-state";

const AccountsQuery = graphql(
  `
  query Accounts($search: String, $first: Int!, $after: String) {
    list: accounts(search: $search, orderBy: NAME, first: $first, after: $after) {
      nodes { id name email isAdmin disabledAt createdAt }
      pageInfo { ...PageInfo }
      totalCount
    }
  }
`,
  [PageInfo],
);

const Administer = graphql(`
  mutation AdministerAccount($id: ID!, $isAdmin: Boolean, $disabled: Boolean) {
    administerAccount(id: $id, isAdmin: $isAdmin, disabled: $disabled) { error { message } }
  }
`);

const CreatePasswordReset = graphql(`
  mutation CreatePasswordReset($userId: ID!) { createPasswordReset(userId: $userId) { url error { message } } }
`);

export function AdministrationPage(): ReactNode {
  const { viewer, server } = useSession();
  const [search, setSearch] = useUrlState("search");
  const paging = usePaging(search);
  const result = useData(AccountsQuery, { search, ...paging.variables }, { pause: !viewer.isAdmin });
  if (!viewer.isAdmin) return <NotFound />;
  return (
    <Page
      title="Administration"
      description={`Aftershock ${server.version}. People get an account through an invitation to a team.`}
    >
      <Card flush title="Accounts" actions={<SearchBox label="Search accounts" value={search} onChange={setSearch} />}>
        <PagedTable
          label="Accounts"
          result={result}
          paging={paging}
          empty={<Empty title="No account matches" />}
          columns={[
            {
              header: "Name",
              cell: ({ name, isAdmin, disabledAt }) => (
                <span className="font-medium">
                  {name} {isAdmin && <Badge tone="accent">Administrator</Badge>}{" "}
                  {disabledAt && <Badge tone="bad">Disabled</Badge>}
                </span>
              ),
            },
            { header: "Email", cell: ({ email }) => email },
            { header: "Joined", secondary: true, cell: ({ createdAt }) => <Moment at={createdAt} /> },
            {
              header: "Actions",
              unlabelled: true,
              cell: ({ id, name, isAdmin, disabledAt }) =>
                id !== viewer.id && (
                  <>
                    <SecretDialog
                      title={`Reset the password of ${name}`}
                      description="Send them the link. It works once, and lets them choose a new password."
                      noun="Link"
                      submit="Create link"
                      button={{ variant: "quiet", children: "Reset password" }}
                      create={async () =>
                        new URL((await mutate(CreatePasswordReset, { userId: id })).url, location.origin).href
                      }
                    />
                    <Button variant="quiet" onClick={() => mutate(Administer, { id, isAdmin: !isAdmin })}>
                      {isAdmin ? "Remove administrator" : "Make administrator"}
                    </Button>
                    <Button variant="quiet" onClick={() => mutate(Administer, { id, disabled: !disabledAt })}>
                      {disabledAt ? "Enable" : "Disable"}
                    </Button>
                  </>
                ),
            },
          ]}
        />
      </Card>
    </Page>
  );
}
