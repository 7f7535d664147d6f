export { ChangesPage as default } from "../../changes/changes-page";
