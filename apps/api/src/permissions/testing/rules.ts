/**
 * Who may call each root field and file route. It is independent of the server's own declarations, so that the test
 * compares two sources. The tokens are the owner's, and the dataset is shared with the guest's team.
 */
export const ACTORS = [
  "anonymous",
  "expiredToken",
  "outsider",
  "administrator",
  "guest",
  "viewer",
  "editor",
  "owner",
  "readOnlyToken",
  "projectToken",
  "otherProjectToken",
] as const;

export type Actor = (typeof ACTORS)[number];

const without = (actors: readonly Actor[], ...left: Actor[]): Actor[] => actors.filter((one) => !left.includes(one));

const ANYONE = ACTORS;
const SIGNED_IN = without(ANYONE, "anonymous", "expiredToken");
const ACCOUNT_READERS = without(SIGNED_IN, "projectToken", "otherProjectToken");
const ACCOUNT_WRITERS = without(ACCOUNT_READERS, "readOnlyToken");
const ADMINISTRATORS: Actor[] = ["administrator"];
const TEAM_READERS: Actor[] = ["viewer", "editor", "owner", "readOnlyToken"];
const TEAM_OWNERS: Actor[] = ["owner"];
const READERS: Actor[] = [...TEAM_READERS, "projectToken"];
const DATA_READERS: Actor[] = [...READERS, "guest"];
const EDITORS: Actor[] = ["editor", "owner", "projectToken"];
const OWNERS: Actor[] = ["owner", "projectToken"];

export const RULES: Record<string, readonly Actor[] | undefined> = {
  // Queries
  accounts: ADMINISTRATORS,
  activity: SIGNED_IN,
  comments: SIGNED_IN,
  compareRuns: READERS,
  dataset: DATA_READERS,
  datasets: SIGNED_IN,
  datasetVersion: DATA_READERS,
  datasetVersions: DATA_READERS,
  detectors: SIGNED_IN,
  events: DATA_READERS,
  firings: READERS,
  import: READERS,
  invitation: ANYONE,
  invitations: TEAM_OWNERS,
  job: READERS,
  jobs: SIGNED_IN,
  leaderboard: DATA_READERS,
  members: TEAM_READERS,
  metrics: ANYONE,
  models: ANYONE,
  modelVersions: READERS,
  namedModel: READERS,
  namedModels: SIGNED_IN,
  objectives: ANYONE,
  previewUpload: READERS,
  processes: SIGNED_IN,
  project: READERS,
  projects: SIGNED_IN,
  queues: ACCOUNT_READERS,
  readOptionFields: ANYONE,
  run: READERS,
  runs: SIGNED_IN,
  schedule: READERS,
  schedules: SIGNED_IN,
  search: SIGNED_IN,
  sequences: DATA_READERS,
  server: ANYONE,
  sweep: READERS,
  sweeps: SIGNED_IN,
  tags: READERS,
  team: TEAM_READERS,
  teams: ACCOUNT_READERS,
  tokens: ACCOUNT_READERS,
  viewer: ANYONE,
  workers: ACCOUNT_READERS,
  // Mutations
  acceptInvitation: ACCOUNT_WRITERS,
  addComment: EDITORS,
  addModelVersion: EDITORS,
  administerAccount: ADMINISTRATORS,
  appendEvents: EDITORS,
  appendUpload: EDITORS,
  cancelJob: EDITORS,
  cancelRun: EDITORS,
  cancelSweep: EDITORS,
  changePassword: ACCOUNT_WRITERS,
  changeRole: TEAM_OWNERS,
  createFirstAccount: ANYONE,
  createInvitation: TEAM_OWNERS,
  createNamedModel: EDITORS,
  createPasswordReset: ADMINISTRATORS,
  createProject: ["editor", "owner"],
  createSchedule: EDITORS,
  createTeam: ACCOUNT_WRITERS,
  createToken: ACCOUNT_WRITERS,
  deleteComment: OWNERS,
  deleteJob: EDITORS,
  deleteNamedModel: EDITORS,
  deleteSchedule: EDITORS,
  deleteUpload: EDITORS,
  removeEvents: EDITORS,
  revertDataset: EDITORS,
  setDatasetCalendar: EDITORS,
  importDataset: EDITORS,
  leaveTeam: ["viewer", "editor", "owner"],
  promoteModelVersion: EDITORS,
  purgeDataset: OWNERS,
  purgeRun: OWNERS,
  removeMember: TEAM_OWNERS,
  repeatRun: EDITORS,
  resetPassword: ANYONE,
  restoreDataset: EDITORS,
  restoreProject: OWNERS,
  restoreRun: EDITORS,
  revokeInvitation: TEAM_OWNERS,
  revokeToken: ["owner"],
  rollBackNamedModel: EDITORS,
  runScheduleNow: EDITORS,
  shareDataset: TEAM_OWNERS,
  signIn: ANYONE,
  signOut: ANYONE,
  signUp: ANYONE,
  sliceDataset: EDITORS,
  startAnalysis: EDITORS,
  startBacktest: EDITORS,
  startChangePointSearch: EDITORS,
  startDatasetForecast: EDITORS,
  startDatasetQuestion: EDITORS,
  startEvaluation: EDITORS,
  startForecast: EDITORS,
  startProcessSimulation: EDITORS,
  startRun: EDITORS,
  startRunAnalysis: EDITORS,
  startRunQuestion: EDITORS,
  startSampling: EDITORS,
  startSimulation: EDITORS,
  startSweep: EDITORS,
  trashDataset: EDITORS,
  trashProject: OWNERS,
  trashRun: EDITORS,
  unshareDataset: TEAM_OWNERS,
  updateAccount: ACCOUNT_WRITERS,
  updateComment: ["owner", "projectToken"],
  updateDataset: EDITORS,
  updateNamedModel: EDITORS,
  updateProject: EDITORS,
  updateRun: EDITORS,
  updateSchedule: EDITORS,
  updateTeam: TEAM_OWNERS,
  // Subscriptions
  importUpdated: READERS,
  jobUpdated: READERS,
  runUpdated: READERS,
  scheduleUpdated: READERS,
  sweepUpdated: READERS,
};

/** By the collection under /downloads, each with a file that it has. */
export const DOWNLOAD_RULES: Record<string, { file: string; actors: readonly Actor[] } | undefined> = {
  catalogues: { file: "catalogue.csv", actors: READERS },
  "dataset-versions": { file: "events.csv", actors: DATA_READERS },
  jobs: { file: "forecast.csv", actors: READERS },
  leaderboards: { file: "leaderboard.csv", actors: DATA_READERS },
  runs: { file: "model.safetensors", actors: READERS },
  uploads: { file: "original", actors: READERS },
};

export const UPLOADERS: readonly Actor[] = EDITORS;
