export { DashboardPage as default } from "../../../dashboards/dashboard-page";
