export { HomePage as default } from "../../../projects/home-page";
