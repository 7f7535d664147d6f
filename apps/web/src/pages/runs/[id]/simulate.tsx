export { RunSimulatePage as default } from "../../../simulations/run-simulate-page";
