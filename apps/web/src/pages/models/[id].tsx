export { NamedModelPage as default } from "../../named-models/named-model-page";
