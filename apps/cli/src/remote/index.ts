import type { Command } from "commander";
import { registerCollaboration } from "./collaboration";
import { registerDatasetQuestions } from "./dataset-questions";
import { registerDatasets } from "./datasets";
import { registerJobs } from "./jobs";
import { registerLogin } from "./login";
import { registerModelUse } from "./model-use";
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
