// `npm run imports` applies these rules twice: to all imports, and, with the second file, to those left at run time.

/** A package imports only those before it. */
const PACKAGES = [
  "base",
  "numerics",
  "events",
  "tensor",
  "process",
  "models",
  "inference",
  "changepoints",
  "report",
  "questions",
  "runner",
  "store",
  "services",
  "client",
];
const packagesIn = (names) => `^packages/(${names.join("|")})/`;
const SCIENCE = packagesIn(PACKAGES.slice(0, PACKAGES.indexOf("store")));

const OURS = "^(apps|packages|workflows|library)/";
const TESTS = "\\.test\\.ts$|/testing/|/fixtures/";

const RULES = [
  { name: "no-cycles", from: {}, to: { circular: true } },
  ...PACKAGES.map((name, index) => ({
    name: `${name}-imports-only-earlier-packages`,
    from: { path: `^packages/${name}/`, pathNot: TESTS },
    to: { path: OURS, pathNot: packagesIn(PACKAGES.slice(0, index + 1)) },
  })),
  {
    name: "every-package-has-a-place-in-the-order",
    from: { path: "^packages/", pathNot: packagesIn(PACKAGES) },
    to: {},
  },
  {
    name: "inference-names-no-model",
    from: { path: "^packages/inference/", pathNot: TESTS },
    to: { path: "^packages/models/" },
  },
  {
    name: "science-knows-no-server",
    from: { path: SCIENCE },
    to: { path: "node_modules/(pg|pg-boss|@prisma|@temporalio|graphql|@apollo|@pothos|express)/" },
  },
  {
    name: "apps-import-no-other-app",
    comment: "Only the commands that start a server or a worker assemble the apps.",
    from: { path: "^apps/([^/]+)/", pathNot: `${TESTS}|^apps/cli/src/server/` },
    to: { path: "^(apps|library)/", pathNot: "^apps/$1/" },
  },
  {
    name: "library-and-workflows-import-no-app",
    from: { path: "^(library|workflows)/", pathNot: TESTS },
    to: { path: "^apps/" },
  },
  {
    name: "library-needs-no-server",
    from: { path: "^library/", pathNot: TESTS },
    to: { path: "^packages/(store|services)/|^workflows/", reachable: true },
  },
  { name: "only-tests-import-tests", from: { path: OURS, pathNot: TESTS }, to: { path: `${OURS}.*(${TESTS})` } },
];

module.exports = {
  forbidden: RULES.map((rule) => ({ severity: "error", ...rule })),
  options: {
    tsPreCompilationDeps: true,
    doNotFollow: { path: "node_modules" },
    exclude: { path: "^(apps|packages)/[^/]+/(build|out|src/generated|\\.next|\\.venv)/" },
    enhancedResolveOptions: { exportsFields: ["exports"], conditionNames: ["import", "require", "node", "default"] },
  },
};
