export { WallPage as default } from "../../../dashboards/wall-page";
