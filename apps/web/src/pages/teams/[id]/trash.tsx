export { TrashPage as default } from "../../../collaboration/trash-page";
