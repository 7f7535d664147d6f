import { readdirSync, readFileSync } from "node:fs";
import { productPath } from "@aftershock/base/installation";
import { type DocumentNode, Kind, parse, print, separateOperations } from "graphql";
import { shownMetrics } from "../../apps/web/src/leaderboard/metric-columns";
import type { Place } from "./history";

export interface DashboardQuery {
  title: string;
  body(place: Place): string;
}

const PAGE = 25;

/** The web app's operations by name, each with a title and the variables that its page sends. */
const QUERIES: [operation: string, title: string, variables: (place: Place) => object][] = [
  ["Workspace", "Navigation", () => ({})],
  ["Projects", "Projects, with run counts", () => ({ first: PAGE })],
  ["Project", "Project", ({ projectId }) => ({ id: projectId })],
  ["Datasets", "Datasets", ({ projectId }) => ({ projectId, first: PAGE })],
  ["Dataset", "Dataset", ({ datasetId }) => ({ id: datasetId })],
  ["Runs", "Runs, newest first", ({ projectId }) => ({ projectId, first: PAGE })],
  ["Runs", "Runs, best first", ({ projectId }) => ({ projectId, first: PAGE, orderBy: "TEST_LOG_LIKELIHOOD" })],
  ["Tags", "Tags", ({ projectId }) => ({ projectId })],
  ["Run", "Run", ({ runId }) => ({ id: runId })],
  ["RunScores", "Run's scores", ({ runId }) => ({ id: runId })],
  ["LearningCurve", "Learning curve", ({ runId }) => ({ id: runId })],
  ["Leaderboard", "Leaderboard", ({ datasetId }) => ({ datasetId, shown: shownMetrics(), first: PAGE })],
  ["Activity", "Activity", ({ projectId }) => ({ projectId, first: PAGE })],
];

/** The queries are read from the web app's sources, so that the benchmark asks for what the pages ask for. */
export function dashboardQueries(): DashboardQuery[] {
  const folder = productPath("apps/web/src");
  const definitions = readdirSync(folder, { recursive: true, encoding: "utf8" })
    .filter((file) => /\.tsx?$/.test(file))
    .flatMap((file) => [...readFileSync(`${folder}/${file}`, "utf8").matchAll(/\bgraphql\(\s*`([^`]+)`/g)])
    .flatMap(([, source]) => parse(source).definitions);
  const operations: Record<string, DocumentNode | undefined> = separateOperations({ kind: Kind.DOCUMENT, definitions });
  return QUERIES.map(([name, title, variables]) => {
    const operation = operations[name];
    if (!operation) throw new Error(`The web app no longer has a query named ${name}.`);
    const query = print(operation);
    return { title, body: (place) => JSON.stringify({ query, variables: variables(place) }) };
  });
}
