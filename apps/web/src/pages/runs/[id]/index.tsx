export { OverviewPage as default } from "../../../runs/overview-page";
