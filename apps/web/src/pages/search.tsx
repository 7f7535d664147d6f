export { SearchPage as default } from "../collaboration/search-page";
