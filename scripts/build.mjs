// Brings a checkout up to date for one use, named as in NEEDS. Steps whose inputs have not changed are skipped.
import { record, refresh } from "./checkout.mjs";
import { install, NEEDS } from "./steps.mjs";

// npm runs `prepare` at the end of every install, including the one that the first step starts.
const isAfterInstall = process.env.npm_lifecycle_event === "prepare" && process.env.npm_command !== "pack";
if (isAfterInstall) record(install);
if (!(isAfterInstall && process.env.AFTERSHOCK_BUILDING)) NEEDS[process.argv[2]].forEach(refresh);
