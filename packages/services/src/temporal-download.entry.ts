import { Runtime } from "@temporalio/worker";

// The SDK downloads the program only on its way to starting it, and cannot be told to give up: hence this process.
const runtime = Runtime.instance();
const server = await runtime.createEphemeralServer({
  type: "dev-server",
  exe: {
    type: "cached-download",
    downloadDir: process.argv[2],
    version: `v${process.argv[3]}`,
    ttl: 86_400_000,
    sdkName: "sdk-typescript",
    sdkVersion: "1.24.0",
  },
  ip: "127.0.0.1",
  port: null,
  ui: false,
  uiPort: null,
  namespace: "default",
  dbFilename: null,
  log: { format: "pretty", level: "error" },
  extraArgs: [],
});
await runtime.shutdownEphemeralServer(server);
