export { NewSweepPage as default } from "../../../../sweeps/new-sweep-page";
