export { ProjectMonitorsPage as default } from "../../../monitors/project-monitors-page";
