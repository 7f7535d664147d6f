export { SimulatePage as default } from "../../../simulations/simulate-page";
