export { NamedModelsPage as default } from "../../../named-models/named-models-page";
