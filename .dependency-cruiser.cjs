/** Which workspaces each one may import. Data flows one way: events → store → workflows → worker → API → web. */
const ALLOWED = {
  "packages/base": [],
  "packages/events": [],
  "packages/tensor": ["packages/(events|installation)"],
  "packages/models": ["packages/(events|tensor|installation)"],
  "packages/changepoints": ["packages/(events|tensor|models)"],
  "packages/jobs": ["packages/(events|models|changepoints)"],
  "packages/services": ["packages/(events|installation)"],
  "packages/store": ["packages/(events|installation)"],
  "packages/client": [],
  workflows: [],
  "apps/worker": ["packages", "workflows"],
  "apps/api": ["packages"],
  "apps/web": ["packages/base", "packages/changepoints/src/wording"],
};

const TESTS = "\\.test\\.ts$|/testing/";
const SERVER_LIBRARIES = "node_modules/(pg|pg-boss|@prisma|@temporalio|graphql|@apollo|@pothos)/";

module.exports = {
  forbidden: [
    ...Object.entries(ALLOWED).map(([workspace, allowed]) => ({
      name: `imports-of-${workspace.replace("/", "-")}`,
      severity: "error",
      from: { path: `^${workspace}/`, pathNot: TESTS },
      to: { path: "^(apps|packages|workflows|library)/", pathNot: `^(${[workspace, ...allowed].join("|")})[/.]` },
    })),
    {
      name: "science-knows-no-server",
      severity: "error",
      from: { path: "^packages/(events|tensor|models|changepoints|jobs)/" },
      to: { path: SERVER_LIBRARIES },
    },
    {
      name: "workflows-do-no-io",
      severity: "error",
      from: { path: "^workflows/src/", pathNot: TESTS },
      to: { pathNot: "^workflows/|node_modules/@temporalio/(workflow|common)/" },
    },
  ],
  options: {
    // Imports of types alone leave nothing behind at run time, and are not counted.
    tsPreCompilationDeps: false,
    doNotFollow: { path: "node_modules" },
    exclude: { path: "^(apps|packages)/.*/(build|out|generated|\\.next|\\.venv)/" },
    enhancedResolveOptions: { exportsFields: ["exports"], conditionNames: ["import", "require", "node", "default"] },
  },
};
