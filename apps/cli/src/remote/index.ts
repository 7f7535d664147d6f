import type { Command } from "commander";
import { registerDatasetQuestions } from "../released/dataset-questions";
import { registerModelUse } from "../released/model-use";
import { registerCollaboration } from "./collaboration";
import { registerDatasets } from "./datasets";
import { registerJobs } from "./jobs";
import { registerLogin } from "./login";
import { registerProjects } from "./projects";
import { registerRankings } from "./rankings";
import { registerRawRequest } from "./raw-request";
import { registerRuns } from "./runs";
import { registerTeams } from "./teams";
import { registerTokens } from "./tokens";

export function register(program: Command): void {
  registerLogin(program);
  registerProjects(program);
  const datasets = registerDatasets(program);
  registerDatasetQuestions(datasets);
  const runs = registerRuns(program);
  registerRankings(runs);
  registerModelUse(runs, { argument: "<id>", runIdOf: (_, id) => id });
  registerJobs(program);
  registerTeams(program);
  registerTokens(program);
  registerCollaboration(program);
  registerRawRequest(program);
}
