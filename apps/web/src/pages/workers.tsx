export { WorkersPage as default } from "../workers/workers-page";
