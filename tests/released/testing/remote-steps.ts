import { type Step, step } from "./script";

const DATASET = "name events sequences version start end";
const RUN = "status model objective seed events logLikelihood";
const WINDOW = "model from to mark horizon samples";
const SERVER = "--data-dir @server";
const EVERY_TASK = "--model hawkes --forecast 2 --forecast-set samples=20 --changepoints poisson";

function modelUse(group: string, model: string): Step[] {
  return [
    step(`${group} predict ${model} --limit 2`, "model mark expectedWait"),
    step(`${group} forecast ${model} --horizon 2 --samples 20 --seed 1`, WINDOW, { as: "forecast" }),
    step(`${group} evaluate ${model} --dataset {visits.id}`, "model events logLikelihood"),
    step(`${group} simulate ${model} --events 4 --sequences 2 --out @drawn.csv`, "events sequences"),
    step(`${group} download ${model} --out @model.safetensors`),
  ];
}

function trashAndRestore(group: string, id: string): Step[] {
  return [step(`${group} trash ${id}`), step(`${group} list --trashed`), step(`${group} restore ${id}`)];
}

/** Every command that uses a server, whose data folder is `@server`, and whose address is `{server.url}`. */
export const REMOTE_STEPS: Step[] = [
  step(`admin add-user ada@example.org --name Ada ${SERVER}`, "", { as: "ada" }),
  step(`admin add-user bo@example.org ${SERVER}`, "", { as: "bo" }),
  step(`admin reset-password bo@example.org ${SERVER}`),
  step("login {server.url} --with-token", "", { input: "{ada.token}\n" }),
  step("whoami", "name"),
  step("graphql {viewer{email}}"),

  step("teams create Seismology", "name", { as: "team" }),
  step("teams invite {team.id} --role editor", "", { as: "invitation" }),
  step("teams invite {team.id} --hours 1", "", { as: "second" }),
  step("login --with-token {server.url}", "", { input: "{bo.token}\n" }),
  step("teams join {second.url}", "name"),
  step("teams leave {team.id}"),
  step("teams join {invitation.url}", "name"),
  step("login --with-token", "", { input: "{ada.token}\n" }),
  step("teams set-role {team.id} bo@example.org viewer"),
  step("teams members {team.id}"),
  step("teams remove {team.id} bo@example.org"),
  step("teams list"),
  step("tokens create reader --read-only --days 1", "name readOnly", { as: "token" }),
  step("tokens list"),
  step("tokens revoke {token.id}"),

  step("projects create Coast", "name", { as: "project" }),
  step("projects update {project.id} --description Shore", "name description"),
  ...trashAndRestore("projects", "{project.id}"),
  step("datasets upload @visits.csv --project {project.id} --tag clinic", `${DATASET} tags`, { as: "visits" }),
  step("datasets upload @quakes.csv --project {project.id}", DATASET, { as: "quakes" }),
  step("datasets append {quakes.id} @later.csv", `${DATASET} addedEvents skippedEvents`),
  step("datasets show {quakes.id}", DATASET),
  step("datasets versions {quakes.id}", `${DATASET} number`),
  step("datasets list --project {project.id}", DATASET),
  step("datasets download {quakes.id} --dataset-version 1 --out @quakes-1.csv"),
  step("datasets share {quakes.id} --team {team.id}", "name"),
  step("datasets unshare {quakes.id} --team {team.id}"),
  step("datasets update {quakes.id} --name Tremors", "name"),
  step("datasets changepoints {quakes.id} --method poisson --count 1", "method"),
  step("datasets analyze {quakes.id} --model hawkes --horizon 7 --wait", "kind status"),

  step("runs start --dataset {visits.id} --model hawkes --seed 3 --wait", RUN, { as: "run" }),
  step("runs start --dataset {visits.id} --model poisson --wait", RUN, { as: "baseline" }),
  step("runs repeat {baseline.id} --seed 1 --wait", RUN, { as: "repeat" }),
  step("runs wait {run.id}", RUN),
  step("runs show {run.id}", RUN),
  step("runs update {run.id} --name Best --tag kept", "name tags"),
  step("runs list --dataset {visits.id}", RUN),
  step("runs leaderboard --dataset {visits.id}", "model rank"),
  step("runs compare {run.id} {baseline.id}", "events difference"),
  ...modelUse("runs", "{run.id}"),
  step("jobs wait {forecast.jobId}", "kind status"),
  step("jobs show {forecast.jobId}", `kind status name ${WINDOW}`),
  step("jobs download {forecast.jobId} --file forecast.csv --out @forecast.csv"),
  step("jobs list --project {project.id} --kind forecast", "kind status"),

  step("comments add Promising --run {run.id}", "text"),
  step("comments list --run {run.id}", "text"),
  step("search Promising"),
  step("search Tremors", "name"),
  step("search Best", "name"),
  step("activity --project {project.id} --limit 3", "action"),

  step("sweeps start --dataset {visits.id} --model hawkes --vary iterations=50,100 --wait", "status", { as: "sweep" }),
  step("sweeps wait {sweep.id}", "status model"),
  step("sweeps show {sweep.id}", "status model"),
  step("sweeps list --project {project.id}", "status model"),

  step("named-models create Visits --run {baseline.id}", "name number", { as: "named" }),
  step("named-models add {named.id} --run {run.id} --note Better", "number"),
  step("named-models promote {named.id} 2", "number"),
  step("named-models versions {named.id}", "number"),
  ...modelUse("named-models", "{named.id}"),
  step("named-models rollback {named.id}", "number"),
  step("named-models update {named.id} --description Clinic", "name description"),
  step("named-models show Visits", "name number"),
  step("named-models list --project {project.id}", "name"),

  step(`schedules create --dataset {quakes.id} --every 1w ${EVERY_TASK}`, "intervalSeconds", { as: "schedule" }),
  step("schedules pause {schedule.id}", "paused"),
  step("schedules resume {schedule.id}", "paused"),
  step("schedules run {schedule.id} --wait", "status"),
  step("schedules firings {schedule.id}", "status"),
  step("schedules update {schedule.id} --name Weekly --no-changepoints", "name"),
  step("schedules show {schedule.id}", "name"),
  step("schedules list --project {project.id}", "name"),
  step("schedules delete {schedule.id}"),
  step("named-models delete {named.id}"),
  step("workers list"),
  step("workers queues"),

  // Work for a GPU waits, since no worker has one, and so can be cancelled.
  step("runs start --dataset {visits.id} --model hhp --gpu", "status model", { as: "waiting" }),
  step('graphql mutation{startSimulation(runId:"{waiting.id}",events:1){job{id}}}', "", { as: "job" }),
  step("jobs cancel {job.startSimulation.job.id}", "kind status"),
  step("runs cancel {waiting.id}", "status"),
  step("sweeps start --dataset {visits.id} --model hhp --seeds 0,1 --gpu", "", { as: "waiting" }),
  step("sweeps cancel {waiting.id}", "status"),

  ...trashAndRestore("runs", "{run.id}"),
  step("runs trash {repeat.id}"),
  step("runs purge {repeat.id}"),
  ...trashAndRestore("datasets", "{visits.id}"),
  step("datasets upload @later.csv --project {project.id}", DATASET, { as: "spare" }),
  step("datasets trash {spare.id}"),
  step("datasets purge {spare.id}"),
  step("projects list", "name"),
  step(`admin backup @server.backup ${SERVER}`),
  step("logout", "revoked"),
];
