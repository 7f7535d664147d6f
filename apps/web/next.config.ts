import type { NextConfig } from "next";

/**
 * Every page fetches its data in the browser, so the app is exported as plain files. The server then needs no Next.js
 * and no writable folder, and the pages hold nothing from users, so the content security policy can name their scripts.
 */
const config: NextConfig = {
  output: "export",
  reactStrictMode: true,
  images: { unoptimized: true },
  // Types are checked by `npm run typecheck`, so that a first start does not wait for them.
  typescript: { ignoreBuildErrors: true },
  experimental: { cpus: 1, turbopackFileSystemCacheForBuild: true },
};

export default config;
