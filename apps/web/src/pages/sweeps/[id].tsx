export { SweepPage as default } from "../../sweeps/sweep-page";
