export { AppendPage as default } from "../../../uploads/append-page";
