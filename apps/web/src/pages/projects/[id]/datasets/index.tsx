export { DatasetsPage as default } from "../../../../datasets/datasets-page";
