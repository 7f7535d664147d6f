export { ReportsPage as default } from "../../../report/reports-page";
