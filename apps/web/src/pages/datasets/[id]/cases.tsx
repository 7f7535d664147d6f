export { DatasetCasesPage as default } from "../../../cases/dataset-cases-page";
