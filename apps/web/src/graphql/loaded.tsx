import { CircleAlert, LogIn, SearchX } from "lucide-react";
import type { ReactNode } from "react";
import { Button, LinkButton } from "../ui/button";
import { Stack } from "../ui/card";
import { Page } from "../ui/page";
import { Empty, Loading } from "../ui/states";
import { describeError } from "./client";
import type { DataResult } from "./use-data";

export interface LoadedProps<Data> {
  result: DataResult<Data>;
  /** The height in pixels to hold while loading. */
  height?: number;
  children: (data: Data) => ReactNode;
}

/** Shows a query's answer, or that it is loading, or why it failed. */
export function Loaded<Data>({ result, height, children }: LoadedProps<Data>): ReactNode {
  const { data, error, fetching, refresh } = result;
  if (error?.graphQLErrors[0]?.extensions.code === "UNAUTHENTICATED") {
    const signIn = (
      <Button variant="primary" onClick={() => location.reload()}>
        Sign in again
      </Button>
    );
    return <Empty icon={LogIn} title="You have been signed out" action={signIn} />;
  }
  if (error && !fetching) {
    return (
      <div role="alert">
        <Empty
          icon={CircleAlert}
          title="This could not be loaded"
          action={<Button onClick={refresh}>Try again</Button>}
        >
          {describeError(error)}
        </Empty>
      </div>
    );
  }
  return data ? children(data) : <Loading height={height} />;
}

/** `Loaded` for the query that a whole page depends on. */
export function LoadedPage<Data>({ result, children }: LoadedProps<Data>): ReactNode {
  if (result.error?.graphQLErrors[0]?.extensions.code === "NOT_FOUND") return <NotFound />;
  if (result.data || result.error) return <Loaded result={result}>{children}</Loaded>;
  return (
    <Stack>
      <div className="w-64">
        <Loading height={52} />
      </div>
      <Loading height={88} />
      <Loading height={320} />
    </Stack>
  );
}

export function NotFound(): ReactNode {
  return (
    <Page title="Not found">
      <Empty
        icon={SearchX}
        title="There is nothing at this address"
        action={<LinkButton href="/">Go to your projects</LinkButton>}
      >
        It may have been deleted, or belong to a team that you are not in.
      </Empty>
    </Page>
  );
}
