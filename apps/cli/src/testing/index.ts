export { burstyCsv, burstyTimes } from "./bursty-events";
export { type CommandProcess, startCommand } from "./command-process";
export { type Ended, eventually, Session } from "./session";
export { startTestServer, type TestServer, type TestServerOptions } from "./test-server";
