export { VersionsPage as default } from "../../../datasets/versions-page";
