export { SearchesPage as default } from "../../../changes/searches-page";
