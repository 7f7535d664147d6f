import { execFile } from "node:child_process";
import { productPath } from "@aftershock/base/installation";
import { startTestServer, type TestServer } from "@aftershock/cli/testing";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { describeCommandLine } from "./command-line";
import { pythonWithClient } from "./python-environment";
import { describeTypeScriptClient } from "./typescript-client";

let server: TestServer;
let token: string;
let python: string;

beforeAll(async () => {
  [server, python] = await Promise.all([startTestServer(), pythonWithClient()]);
  ({ token } = await server.addUser("scripts@example.org"));
}, 600_000);
afterAll(() => server.stop());

/** A program's standard output. If it fails, so does the test, with all that it printed. */
function output(program: string, ...args: string[]): Promise<string> {
  const env = { ...process.env, AFTERSHOCK_URL: server.url, AFTERSHOCK_TOKEN: token };
  return new Promise((resolve, reject) => {
    execFile(program, args, { env, cwd: productPath() }, (error, stdout, stderr) =>
      error ? reject(new Error(`${error.message}\n${stdout}\n${stderr}`)) : resolve(stdout),
    );
  });
}

describeTypeScriptClient(() => ({ url: server.url, token }));
describeCommandLine(() => ({ server, token }));

it("passes the Python client's own tests", async () => {
  expect(await output(python, "-m", "pytest", "-q", "-p", "no:cacheprovider", "packages/python/tests")).toMatch(
    /\d+ passed/,
  );
}, 400_000);

describe("the examples", () => {
  it("run in TypeScript", async () => {
    const printed = await output(process.execPath, "--import", "tsx", "examples/typescript/earthquakes.ts");
    expect(printed).toMatch(/Uploaded 1707 events[\s\S]+Expected in the next day: \d+ events[\s\S]+run\.started/);
  });

  it("run in Python", async () => {
    expect(await output(python, "examples/python/earthquakes.py")).toMatch(
      /Uploaded 1707 events[\s\S]+q0\.95[\s\S]+rate_after/,
    );
  });

  it("run with curl", async () => {
    expect(await output("bash", "examples/curl/earthquakes.sh")).toMatch(/SUCCEEDED with .* \d\.\d+[\s\S]+"decay": \d/);
  });
});
