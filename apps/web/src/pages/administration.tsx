export { AdministrationPage as default } from "../accounts/administration-page";
