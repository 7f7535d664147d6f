import type { AppProps } from "next/app";
import Head from "next/head";
import { type ReactNode, useEffect, useState } from "react";
import { Provider } from "urql";
import { client } from "../graphql/client";
import { Toaster } from "../ui/toast";
import { ErrorBoundary } from "./error-boundary";
import { Shell } from "./shell";

/** The pages that are shown without an account. */
const PUBLIC_PAGES = ["/sign-in", "/setup", "/invite", "/reset"];

export function App({ Component, router }: AppProps): ReactNode {
  // The exported HTML knows nothing of the address that it is served at, so nothing is drawn until the browser does.
  const [mounted, setMounted] = useState(false);
  useEffect(() => setMounted(true), []);
  const page = (
    <ErrorBoundary key={router.asPath.replace(/[?#].*/, "")}>
      <Component />
    </ErrorBoundary>
  );
  return (
    <Provider value={client}>
      <Head>
        <title>Aftershock</title>
        <meta name="viewport" content="width=device-width, initial-scale=1" />
      </Head>
      {mounted && router.isReady && (PUBLIC_PAGES.includes(router.pathname) ? page : <Shell>{page}</Shell>)}
      <Toaster />
    </Provider>
  );
}
