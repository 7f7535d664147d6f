export { DatasetPage as default } from "../../../datasets/overview/overview-page";
