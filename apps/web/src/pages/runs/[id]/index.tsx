export { OverviewPage as default } from "../../../runs/overview/overview-page";
