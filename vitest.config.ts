import { createRequire } from "node:module";
import { availableParallelism } from "node:os";
import { defineConfig } from "vitest/config";
import { CountReporter } from "./tests/count-reporter.ts";
import { SlowFirstSequencer } from "./tests/slow-first-sequencer.ts";

const ALL = "{apps,packages,workflows,library,benchmarks,examples,scripts,infra,tests}/**/*.test.ts";
/** These have a command of their own, which keeps `npm test` under ten minutes on two cores. */
const LONG = [
  "{tests/manual,tests/clients,tests/journeys,tests/plugins,tests/questions,tests/released,benchmarks/chaos}/**/*.test.ts",
  "tests/operations/engines.test.ts",
  "packages/models/src/spatial/{space-laws,flows/learning}.test.ts",
];

export default defineConfig({
  // Without the alias graphql is loaded twice, as ESM and as CommonJS, and its instanceof checks fail.
  resolve: { alias: [{ find: /^graphql$/, replacement: createRequire(import.meta.url).resolve("graphql/index.js") }] },
  test: {
    exclude: ["**/node_modules/**", "**/.next/**", "**/dist/**"],
    projects: [
      { extends: true, test: { name: "main", include: [ALL], exclude: LONG } },
      { extends: true, test: { name: "long", include: LONG } },
    ],
    setupFiles: ["tests/register-built-ins.ts"],
    pool: "forks",
    // Vitest would leave one core free, though many tests only wait for a server. Each worker may start several.
    maxWorkers: Math.min(4, availableParallelism() + 1),
    sequence: { sequencer: SlowFirstSequencer },
    reporters: ["default", new CountReporter()],
    testTimeout: 180_000,
    hookTimeout: 180_000,
  },
});
