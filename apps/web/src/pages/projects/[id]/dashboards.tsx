export { DashboardsPage as default } from "../../../dashboards/dashboards-page";
