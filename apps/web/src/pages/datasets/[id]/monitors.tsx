export { DatasetMonitorsPage as default } from "../../../monitors/dataset-monitors-page";
