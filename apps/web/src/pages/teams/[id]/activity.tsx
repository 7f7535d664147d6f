export { TeamActivityPage as default } from "../../../collaboration/activity-pages";
