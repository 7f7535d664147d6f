// Rules for what is loaded at run time, where an import of types alone leaves nothing behind.
const { builtinModules } = require("node:module");
const { options } = require("./.dependency-cruiser.cjs");

const TESTS = "\\.test\\.ts$|/testing/";
const IN_BROWSERS = [
  "^packages/questions/src/[^/]+/(schema|views)\\.ts$",
  "^packages/client/src/index\\.ts$",
  "^apps/web/src/(?!server/|index\\.ts)",
];
const NOT_FOR_BROWSERS = [
  `^(node:|(${builtinModules.join("|")})$)`,
  "node_modules/@tensorflow/",
  "^packages/questions/src/[^/]+/run\\.ts$",
];

module.exports = {
  forbidden: [
    {
      name: "browsers-get-no-server-code",
      severity: "error",
      from: { path: IN_BROWSERS, pathNot: TESTS },
      to: { path: NOT_FOR_BROWSERS, reachable: true },
    },
    {
      name: "workflows-do-no-io",
      severity: "error",
      from: { path: "^workflows/src/", pathNot: TESTS },
      to: { pathNot: "^workflows/|node_modules/@temporalio/(workflow|common)/" },
    },
  ],
  options: { ...options, tsPreCompilationDeps: false, tsConfig: { fileName: "tsconfig.base.json" } },
};
