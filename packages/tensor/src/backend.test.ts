import { mkdtempSync, readdirSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, afterEach, beforeEach, describe, expect, it, vi } from "vitest";
import type * as Build from "./native/build";

const folder = mkdtempSync(join(tmpdir(), "aftershock-kernels-"));

// As on a fresh machine, no earlier build is found.
vi.mock("./native/build", async (original) => {
  const { buildNative } = await original<typeof Build>();
  return { buildNative: (options: Build.BuildOptions) => buildNative({ ...options, folders: [folder] }) };
});

beforeEach(() => {
  vi.resetModules();
  vi.stubEnv("AFTERSHOCK_BACKEND", undefined);
  vi.stubEnv("CXX", join(folder, "no-such-compiler"));
});
afterEach(() => vi.unstubAllEnvs());
afterAll(() => rmSync(folder, { recursive: true }));

describe("with no compiler", () => {
  it("runs on the stock kernels, and says once that it is slower and what to install", async () => {
    const warnings = vi.spyOn(process.stderr, "write").mockReturnValue(true);
    const [tensor, { expectFusedMatchesPlain, randomIndices, randomTensor }] = await Promise.all([
      import("./index"),
      import("./testing/oracle"),
    ]);
    expect((await tensor.loadBackend()).name).toBe("wasm");
    await expectFusedMatchesPlain(
      (table, rows, weight) => tensor.dense(tensor.tf.gather(table, rows), weight, null, "softplus"),
      [randomTensor([5, 3], -99, 99), randomIndices([11], 5), randomTensor([3, 7])],
    );
    expect(warnings.mock.calls).toEqual([[expect.stringMatching(/slower.*Install g\+\+ or clang/)]]);
    warnings.mockRestore();
    expect(readdirSync(folder)).toEqual([]);
  });

  it("tells a compiler that fails from one that is missing", async () => {
    vi.stubEnv("CXX", "false");
    const { describeBackend } = await import("./backend");
    expect(await describeBackend()).toEqual({ name: "wasm", reason: expect.stringContaining("must support C++17") });
  });
});

it.each([
  ["AFTERSHOCK_BACKEND", "native", "asks for native, which cannot load: no C++ compiler"],
  ["AFTERSHOCK_BACKEND", "gpu", "asks for gpu, which cannot load"],
  ["AFTERSHOCK_BACKEND", "cuda", "Use one of gpu, tensorflow, native, wasm"],
  ["AFTERSHOCK_THREADS", "0", "Use a whole number from 1"],
  ["AFTERSHOCK_INSTRUCTION_SET", "mmx", "this CPU runs only"],
])("refuses %s=%s", async (name, value, message) => {
  vi.stubEnv(name, value);
  const { describeBackend } = await import("./backend");
  await expect(describeBackend()).rejects.toMatchObject({
    name: "InputError",
    message: expect.stringContaining(message),
  });
});
