import { Head, Html, Main, NextScript } from "next/document";
import type { ReactNode } from "react";

export default function Document(): ReactNode {
  return (
    <Html lang="en">
      <Head>
        <link rel="icon" href="/icon.svg" type="image/svg+xml" />
        <script src="/theme.js" async blocking="render" />
      </Head>
      <body>
        <noscript>Aftershock needs JavaScript.</noscript>
        <Main />
        <NextScript />
      </body>
    </Html>
  );
}
