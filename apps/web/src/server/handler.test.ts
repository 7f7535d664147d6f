import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { createServer, type Server } from "node:http";
import type { AddressInfo } from "node:net";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { gzipSync } from "node:zlib";
import { afterAll, beforeAll, expect, test } from "vitest";
import { createWebHandler } from "./handler";

const root = mkdtempSync(join(tmpdir(), "aftershock-web-"));
const files = {
  "outside.html": "outside",
  "app/index.html": "home",
  "app/setup.html": "<script>alert('Hello, world.');</script>",
  "app/404.html": "missing",
  "app/runs/compare.html": "compare",
  "app/runs/[id].html": "run",
  "app/runs/[id]/forecast.html": "forecast",
  "app/_next/static/a.js": "plain",
  "app/_next/static/a.js.gz": gzipSync("compressed"),
};
let server: Server;

function get(path: string, init?: RequestInit): Promise<Response> {
  return fetch(`http://127.0.0.1:${(server.address() as AddressInfo).port}${path}`, init);
}

beforeAll(async () => {
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(root, name)), { recursive: true });
    writeFileSync(join(root, name), content);
  }
  server = createServer(createWebHandler(join(root, "app")));
  await new Promise<void>((resolve) => server.listen(0, "127.0.0.1", resolve));
});

afterAll(() => {
  server.close();
  rmSync(root, { recursive: true });
});

test.each([
  ["/", "home"],
  ["/runs/7?sequence=a/b", "run"],
  ["/runs/compare", "compare"],
  ["/runs/7/forecast/", "forecast"],
])("%s is answered by its page", async (path, page) => {
  const response = await get(path);
  expect([response.status, await response.text()]).toEqual([200, page]);
});

test.each(["/nothing", "/runs/7/nothing", "/_next", "/%E0%A4%A", "/..%2Foutside.html", "/%00"])(
  "%s is not found",
  async (path) => {
    const response = await get(path);
    expect([response.status, await response.text()]).toEqual([404, "missing"]);
  },
);

test("pages forbid inline scripts and styles, and other origins", async () => {
  const policy = (await get("/")).headers.get("content-security-policy");
  expect(policy).toContain("default-src 'none'");
  expect(policy).not.toMatch(/unsafe|\*|https?:/);
});

test("a script that the build wrote into a page is allowed there, by its hash", async () => {
  const policyOf = async (path: string) => (await get(path)).headers.get("content-security-policy");
  expect(await policyOf("/setup")).toMatch(
    /script-src 'self' 'sha256-qznLcsROx4GACP2dm0UCKCzCG\+HiZ1guq6ZZDob\/Tng='$/,
  );
  expect(await policyOf("/")).toMatch(/script-src 'self'$/);
});

test("assets are cached for good, and compressed for clients that can read it", async () => {
  const response = await get("/_next/static/a.js");
  expect(response.headers.get("cache-control")).toContain("immutable");
  expect(await response.text()).toBe("compressed");
  expect(await (await get("/_next/static/a.js", { headers: { "accept-encoding": "identity" } })).text()).toBe("plain");
});

test("only reads are allowed", async () => {
  expect((await get("/", { method: "POST" })).status).toBe(405);
});
