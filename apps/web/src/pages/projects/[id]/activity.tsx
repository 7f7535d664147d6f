export { ProjectActivityPage as default } from "../../../collaboration/activity-pages";
