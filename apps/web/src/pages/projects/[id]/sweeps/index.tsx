export { SweepsPage as default } from "../../../../sweeps/sweeps-page";
