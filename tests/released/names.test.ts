import { productPath } from "@aftershock/base/installation";
import ts from "typescript";
import { expect, it } from "vitest";
import { fixturePath, readFixture } from "./testing/fixtures";
import { pythonNames } from "./testing/python-names";

// This reads dist/types, which `npm run declarations` writes. `tsc -p tests/released` checks the sources instead.
it("compiles the released types and signatures against the package's declarations", () => {
  const { config } = ts.readConfigFile(productPath("tests/released/tsconfig.json"), ts.sys.readFile);
  const { options } = ts.parseJsonConfigFileContent(config, ts.sys, productPath("tests/released"));
  const files = [fixturePath("library.ts"), fixturePath("library-names.ts"), fixturePath("client.ts")];
  const program = ts.createProgram(files, { ...options, paths: undefined });
  const errors = files.flatMap((file) => program.getSemanticDiagnostics(program.getSourceFile(file)));
  expect(errors.map((error) => ts.formatDiagnostic(error, ts.createCompilerHost(options)))).toEqual([]);
});

it("keeps the Python client's names, and accepts the calls that it accepted", () => {
  const now = pythonNames(productPath());
  const isPositional = (parameter: string): boolean => !parameter.startsWith("*");
  const bare = (parameter: string): string => parameter.replace(/^\*(?!\*)|=$/g, "");
  for (const [name, released] of Object.entries(readFixture<Record<string, string[]>>("python.json"))) {
    expect(now, name).toHaveProperty([name]);
    const positional = released.filter(isPositional).map(bare);
    const required = (parameters: string[]): string[] => parameters.filter((each) => !each.endsWith("=")).map(bare);
    expect(now[name].filter(isPositional).map(bare).slice(0, positional.length), name).toEqual(positional);
    expect(now[name].map(bare), name).toEqual(expect.arrayContaining(released.map(bare)));
    expect(required(released), name).toEqual(expect.arrayContaining(required(now[name])));
  }
});
